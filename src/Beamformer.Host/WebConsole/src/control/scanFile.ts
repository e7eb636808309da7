// A chosen scan file. The service parses both kinds, so they are read just as on the command line.

/** `table` is the file's bytes in base64. */
export type ScanFile = { name: string; json: Blob } | { name: string; table: string };

function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** Takes a copy, because the browser refuses to send a file that has been saved again since it was chosen. */
export async function readScanFile(file: File): Promise<ScanFile> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isJson = /\.jsonc?$/i.test(file.name) || /^\s*[{/]/.test(new TextDecoder().decode(bytes));
  return isJson ? { name: file.name, json: new Blob([bytes]) } : { name: file.name, table: base64Of(bytes) };
}
