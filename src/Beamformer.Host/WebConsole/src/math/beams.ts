// Changes to one beam of a command. A key set to undefined is left out of the JSON.
import type { Aimed, Beam, BeamKind, Direction, Mounting } from '../api/types';
import { type Bearing, fromBearing, rounded, toBearing, wrapDeg } from './directions';

export const usesBearing = (beam: Aimed): boolean => (beam.azimuthDeg ?? beam.elevationDeg) !== undefined;

export function directionOf(beam: Aimed, mounting: Mounting): Direction {
  return usesBearing(beam) ? fromBearing(bearingOf(beam, mounting), mounting) : { thetaDeg: beam.thetaDeg ?? 0, phiDeg: beam.phiDeg ?? 0 };
}

export function bearingOf(beam: Aimed, mounting: Mounting): Bearing {
  return usesBearing(beam)
    ? { azimuthDeg: beam.azimuthDeg ?? 0, elevationDeg: beam.elevationDeg ?? 0 }
    : toBearing(directionOf(beam, mounting), mounting);
}

// Rounding keeps the noise of a conversion out of presets and exports.
const tidy = (angleDeg: number): number => rounded(angleDeg, 6);

export function withDirection<T extends Aimed>(beam: T, { thetaDeg, phiDeg }: Direction): T {
  return { ...beam, thetaDeg: tidy(thetaDeg), phiDeg: tidy(phiDeg), azimuthDeg: undefined, elevationDeg: undefined };
}

export function withBearing<T extends Aimed>(beam: T, { azimuthDeg, elevationDeg }: Bearing): T {
  return { ...beam, thetaDeg: undefined, phiDeg: undefined, azimuthDeg: tidy(azimuthDeg), elevationDeg: tidy(elevationDeg) };
}

/** Keeps the beam in the frame that it was given in, since its roll is measured in that frame. */
export function pointed<T extends Aimed>(beam: T, direction: Direction, mounting: Mounting): T {
  return usesBearing(beam) ? withBearing(beam, toBearing(direction, mounting)) : withDirection(beam, direction);
}

export const takesOrder = (kind: string): boolean => ['pencil', 'difference', 'shaped'].includes(kind);

/** Full gain out to half the width. Where a table says nothing, nothing is wanted. */
export function withFlatTop(beam: Beam, widthDeg: number): Beam {
  return {
    ...beam,
    gains: [
      { thetaDeg: 0, gainDb: 0 },
      { thetaDeg: widthDeg / 2, gainDb: 0 },
    ],
  };
}

/** Undefined for any table but a flat top's. */
export function flatTopWidthDeg({ gains = [] }: Beam): number | undefined {
  const [centre, edge] = gains;
  const isFlat = gains.length === 2 && centre?.thetaDeg === 0 && gains.every((row) => row.gainDb === 0 && row.phiDeg === undefined);
  return isFlat && edge ? 2 * edge.thetaDeg : undefined;
}

/** The service refuses the keys of another kind, so they go. */
export function withKind(beam: Beam, kind: BeamKind): Beam {
  const orderless = takesOrder(kind) ? {} : { order: undefined, taper: undefined, sidelobeDb: undefined };
  const bare = {
    ...beam,
    ...orderless,
    kind,
    l: undefined,
    m: undefined,
    coefficients: undefined,
    gains: undefined,
    activeAngleDeg: undefined,
  };
  if (kind === 'shaped') return withFlatTop(bare, 90);
  if (kind === 'phaseMode') return { ...bare, l: 1, m: 0 };
  if (kind === 'coefficients') return { ...bare, coefficients: [{ l: 1, m: 0, re: 1, im: 0 }] };
  return bare;
}

/** A pencil well clear of the given beam. */
export function beamBeside(beam: Beam, mounting: Mounting): Beam {
  return withDirection({}, { thetaDeg: 90, phiDeg: wrapDeg(Math.round(directionOf(beam, mounting).phiDeg) + 100) });
}
