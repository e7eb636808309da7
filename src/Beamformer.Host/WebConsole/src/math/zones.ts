// Where a keep-out zone lies, for shading it. Only the service judges beams.
import type { Direction, Mounting, Schemas } from '../api/types';
import { angleBetweenDeg, toBearing, wrapDeg } from './directions';

export type Zone = Schemas['ZoneView'];

/** The skyline's elevation at each whole degree of azimuth, and at 360°. */
function skylineDeg(horizon: NonNullable<Zone['horizon']>): number[] {
  const elevationsDeg = new Array<number>(361).fill(-90);
  horizon.forEach((from, index) => {
    const to = horizon[(index + 1) % horizon.length] ?? from;
    const turnDeg = to.azimuthDeg - from.azimuthDeg;
    const spanDeg = turnDeg < 0 ? turnDeg + 360 : turnDeg;
    for (let azimuthDeg = Math.ceil(from.azimuthDeg); azimuthDeg < from.azimuthDeg + spanDeg; azimuthDeg++) {
      const share = (azimuthDeg - from.azimuthDeg) / spanDeg;
      elevationsDeg[wrapDeg(azimuthDeg)] = from.elevationDeg + share * (to.elevationDeg - from.elevationDeg);
    }
  });
  return elevationsDeg.copyWithin(360, 0, 1);
}

/** Gives the test of whether a direction is in the zone. */
export function insideOf({ centre, widthDeg, belowElevationDeg, horizon }: Zone, mounting: Mounting): (direction: Direction) => boolean {
  if (widthDeg !== undefined) return (direction) => angleBetweenDeg(direction, centre) <= widthDeg / 2;
  const skyline = horizon && skylineDeg(horizon);
  return (direction) => {
    const { azimuthDeg, elevationDeg } = toBearing(direction, mounting);
    return elevationDeg < (skyline?.[Math.round(azimuthDeg)] ?? belowElevationDeg ?? -90);
  };
}
