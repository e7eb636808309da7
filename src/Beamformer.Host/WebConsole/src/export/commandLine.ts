import type { Command } from '../api/types';

const flags: Record<string, string | undefined> = {
  frequency: '--frequency',
  thetaDeg: '--theta',
  phiDeg: '--phi',
  azimuthDeg: '--az',
  elevationDeg: '--el',
  rollDeg: '--roll',
  kind: '--kind',
  order: '--order',
  mode: '--mode',
  taper: '--taper',
  sidelobeDb: '--sidelobe',
  compensation: '--compensation',
  hold: '--hold-level',
  path: '--path',
};

const defaults: Record<string, unknown> = { kind: 'pencil', taper: 'none', compensation: 'exact', path: 'transmit', gainDb: 0, phaseDeg: 0 };

const hertz = (frequencyHz: number): string => (frequencyHz % 1e6 === 0 ? `${frequencyHz / 1e6}MHz` : String(frequencyHz));

/** A POSIX shell command that latches the same beam: with flags where they can say it all, and otherwise with JSON. */
export function commandLineOf(command: Command): string {
  const { frequencyHz, beams, holdLevel, ...shared } = command;
  const { l, m, ...beam } = beams[0] ?? {};
  const settings = Object.entries<unknown>({
    frequency: hertz(frequencyHz),
    ...beam,
    mode: l === undefined ? undefined : `${l},${m ?? 0}`,
    ...shared,
    hold: holdLevel && `${hertz(holdLevel.minHz)}:${hertz(holdLevel.maxHz)}`,
  }).filter(([key, value]) => value !== undefined && value !== defaults[key]);

  return beams.length === 1 && settings.every(([key]) => flags[key])
    ? ['beamformer steer', ...settings.flatMap(([key, value]) => [flags[key], String(value)])].join(' ')
    : `printf %s '${JSON.stringify(command).replaceAll("'", "'\\''")}' | beamformer steer --command -`;
}
