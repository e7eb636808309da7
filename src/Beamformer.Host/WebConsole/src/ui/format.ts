import type { Direction } from '../api/types';

export const absent = '–';

/** With a true minus sign, and never "−0.0". */
export function fixed(value: number | null | undefined, decimals: number, unit = ''): string {
  if (value === null || value === undefined) return absent;
  return Number(value.toFixed(decimals)).toFixed(decimals).replace('-', '−') + unit;
}

export function frequencyText(frequencyHz: number): string {
  const [scale, unit] = frequencyHz >= 1e9 ? [1e9, 'GHz'] : [1e6, 'MHz'];
  return `${Number((frequencyHz / scale).toPrecision(7))} ${unit}`;
}

export function durationText(durationUs: number): string {
  return durationUs < 1000 ? fixed(durationUs, 0, ' µs') : fixed(durationUs / 1000, 1, ' ms');
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function frequenciesText(frequenciesHz: number[]): string {
  const [lowHz, highHz] = [Math.min(...frequenciesHz), Math.max(...frequenciesHz)];
  return lowHz === highHz ? frequencyText(lowHz) : `${frequencyText(lowHz)} to ${frequencyText(highHz)}`;
}

export function directionText({ thetaDeg, phiDeg }: Direction, decimals = 0): string {
  return `θ ${fixed(thetaDeg, decimals)}°, φ ${fixed(phiDeg, decimals)}°`;
}

export function timeText(isoTime: string): string {
  return new Date(isoTime).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}
