import { Signal, watch } from '../signal';

const storageKey = 'beamformer.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

// A browser that blocks storage throws on any use of it. The choice then lasts until the page closes.
function stored(): string | null {
  try {
    return localStorage.getItem(storageKey);
  } catch {
    return null;
  }
}

function preferred(): string {
  return stored() ?? (systemIsDark.matches ? 'dark' : 'light');
}

export const theme = new Signal(preferred());

export function toggleTheme(): void {
  theme.set(theme.value === 'dark' ? 'light' : 'dark');
  try {
    localStorage.setItem(storageKey, theme.value);
  } catch {
    // See above.
  }
}

const colours = new Map<string, string>();

/** A colour of styles/theme.css, for drawing on a canvas. */
export function themeColour(name: string): string {
  const colour = colours.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  colours.set(name, colour);
  return colour;
}

export const plotFont = '11px system-ui, sans-serif';

systemIsDark.addEventListener('change', () => theme.set(preferred()));
watch([theme], () => {
  document.documentElement.dataset.theme = theme.value;
  colours.clear();
});
