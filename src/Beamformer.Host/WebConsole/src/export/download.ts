import { h } from '../ui/dom';

export function download(fileName: string, content: Blob): void {
  const url = URL.createObjectURL(content);
  h('a', { href: url, download: fileName }).click();
  // The browser reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
