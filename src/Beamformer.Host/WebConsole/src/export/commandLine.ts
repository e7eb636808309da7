import type { Command, PatternNull } from '../api/types';
import { usesBearing } from '../math/beams';

const flags: Record<string, string | undefined> = {
  frequency: '--frequency',
  thetaDeg: '--theta',
  phiDeg: '--phi',
  azimuthDeg: '--az',
  elevationDeg: '--el',
  rollDeg: '--roll',
  kind: '--kind',
  order: '--order',
  activeAngleDeg: '--active-angle',
  mode: '--mode',
  taper: '--taper',
  sidelobeDb: '--sidelobe',
  compensation: '--compensation',
  hold: '--hold-level',
  path: '--path',
  bandwidth: '--bandwidth',
  polarization: '--polarization',
};

const defaults: Record<string, unknown> = {
  kind: 'pencil',
  taper: 'none',
  compensation: 'exact',
  path: 'transmit',
  gainDb: 0,
  phaseDeg: 0,
};

const hertz = (frequencyHz: number): string => (frequencyHz % 1e6 === 0 ? `${frequencyHz / 1e6}MHz` : String(frequencyHz));

function nullFlag({ thetaDeg = 0, phiDeg = 0, widthDeg = 0, bandwidthHz }: PatternNull): string {
  const extent = bandwidthHz ? [widthDeg, hertz(bandwidthHz)] : widthDeg ? [widthDeg] : [];
  return `--null ${[thetaDeg, phiDeg, ...extent].join(',')}`;
}

/** A POSIX shell command that latches the same beam: with flags where they can say it all, and otherwise with JSON. */
export function commandLineOf(command: Command): string {
  const { frequencyHz, beams, holdLevel, bandwidthHz, nulls = [], ...shared } = command;
  const { l, m, ...beam } = beams[0] ?? {};
  const settings = Object.entries<unknown>({
    frequency: hertz(frequencyHz),
    ...beam,
    mode: l === undefined ? undefined : `${l},${m ?? 0}`,
    ...shared,
    bandwidth: bandwidthHz ? hertz(bandwidthHz) : undefined,
    hold: holdLevel && `${hertz(holdLevel.minHz)}:${hertz(holdLevel.maxHz)}`,
  }).filter(([key, value]) => value !== undefined && value !== defaults[key]);

  return beams.length === 1 && settings.every(([key]) => flags[key]) && !nulls.some(usesBearing)
    ? ['beamformer steer', ...settings.flatMap(([key, value]) => [flags[key], String(value)]), ...nulls.map(nullFlag)].join(' ')
    : `printf %s '${JSON.stringify(command).replaceAll("'", "'\\''")}' | beamformer steer --command -`;
}
