// Colour scales that stay readable with the common kinds of colour blindness.
import { clamp } from '../math/directions';

export type Rgb = readonly [red: number, green: number, blue: number];

/** From a share of 0 to 1, to a colour in sRGB bytes. */
export type Scale = (share: number) => Rgb;

function through(...stops: number[]): Scale {
  const table = Array.from({ length: 256 }, (_, index): Rgb => {
    const at = (index / 255) * (stops.length - 1);
    const below = Math.floor(at);
    const byte = (stop: number, shift: number) => ((stops[stop] ?? 0) >> shift) & 255;
    const mixed = (shift: number) => Math.round(byte(below, shift) * (below + 1 - at) + byte(below + 1, shift) * (at - below));
    return [mixed(16), mixed(8), mixed(0)];
  });
  return (share) => table[Math.round(clamp(share, 0, 1) * 255)] ?? [0, 0, 0];
}

/** Viridis. */
export const gainScale = through(0x440154, 0x482878, 0x3e4989, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6ece58, 0xb5de2b, 0xfde725);

/** Cyclic, from light through blue, dark and orange back to light. */
export const phaseScale = through(0xf1ece6, 0x8fc0e8, 0x3f7fd6, 0x3d3f9e, 0x40204f, 0x97343f, 0xdb6a2a, 0xf2b46d, 0xf1ece6);

/** The more loss, the darker. */
export const lossScale = through(0xfcf4b6, 0xfe9f6d, 0xde4968, 0x8c2981, 0x3b0f70, 0x140e36);

export const cssColour = (colour: Rgb): string => `rgb(${colour.join(' ')})`;
