// Changes to one beam of a command. A key set to undefined is left out of the JSON.
import type { Beam, Direction, Mounting } from '../api/types';
import { type Bearing, fromBearing, rounded, toBearing, wrapDeg } from './directions';

const usesBearing = (beam: Beam): boolean => (beam.azimuthDeg ?? beam.elevationDeg) !== undefined;

export function directionOf(beam: Beam, mounting: Mounting): Direction {
  return usesBearing(beam) ? fromBearing(bearingOf(beam, mounting), mounting) : { thetaDeg: beam.thetaDeg ?? 0, phiDeg: beam.phiDeg ?? 0 };
}

export function bearingOf(beam: Beam, mounting: Mounting): Bearing {
  return usesBearing(beam)
    ? { azimuthDeg: beam.azimuthDeg ?? 0, elevationDeg: beam.elevationDeg ?? 0 }
    : toBearing(directionOf(beam, mounting), mounting);
}

// Rounding keeps the noise of a conversion out of presets and exports.
const tidy = (angleDeg: number): number => rounded(angleDeg, 6);

export function withDirection(beam: Beam, { thetaDeg, phiDeg }: Direction): Beam {
  return { ...beam, thetaDeg: tidy(thetaDeg), phiDeg: tidy(phiDeg), azimuthDeg: undefined, elevationDeg: undefined };
}

export function withBearing(beam: Beam, { azimuthDeg, elevationDeg }: Bearing): Beam {
  return { ...beam, thetaDeg: undefined, phiDeg: undefined, azimuthDeg: tidy(azimuthDeg), elevationDeg: tidy(elevationDeg) };
}

/** Keeps the beam in the frame that it was given in, since its roll is measured in that frame. */
export function pointed(beam: Beam, direction: Direction, mounting: Mounting): Beam {
  return usesBearing(beam) ? withBearing(beam, toBearing(direction, mounting)) : withDirection(beam, direction);
}

/** The service refuses the keys of another kind, so they go. */
export function withKind(beam: Beam, kind: string): Beam {
  const bare = { ...beam, kind, order: undefined, taper: undefined, sidelobeDb: undefined, l: undefined, m: undefined, coefficients: undefined };
  if (kind === 'phaseMode') return { ...bare, l: 1, m: 0 };
  if (kind === 'coefficients') return { ...bare, coefficients: [{ l: 1, m: 0, re: 1, im: 0 }] };
  return bare;
}

/** A pencil well clear of the given beam. */
export function beamBeside(beam: Beam, mounting: Mounting): Beam {
  return withDirection({}, { thetaDeg: 90, phiDeg: wrapDeg(Math.round(directionOf(beam, mounting).phiDeg) + 100) });
}
