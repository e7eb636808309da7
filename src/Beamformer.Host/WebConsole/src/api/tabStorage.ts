// What outlives a reload, but not the tab. A browser that blocks storage throws on any use of it, and then nothing does.
export function recall(key: string): string | undefined {
  try {
    return sessionStorage.getItem(`beamformer.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: string): void {
  try {
    sessionStorage.setItem(`beamformer.${key}`, value);
  } catch {
    // See above.
  }
}
