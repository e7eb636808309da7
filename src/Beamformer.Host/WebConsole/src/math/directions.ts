// The conventions of docs/physics.md.
import type { Direction, Mounting } from '../api/types';

export type Vector = [x: number, y: number, z: number];

export interface Bearing {
  azimuthDeg: number;
  elevationDeg: number;
}

export const radiansPerDeg = Math.PI / 180;

export const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

export const wrapDeg = (angleDeg: number): number => ((angleDeg % 360) + 360) % 360;

export const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

export function unitOf({ thetaDeg, phiDeg }: Direction): Vector {
  const theta = thetaDeg * radiansPerDeg;
  const phi = phiDeg * radiansPerDeg;
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
}

export function along([x, y, z]: Vector): Direction {
  return { thetaDeg: Math.atan2(Math.hypot(x, y), z) / radiansPerDeg, phiDeg: wrapDeg(Math.atan2(y, x) / radiansPerDeg) };
}

export function angleBetweenDeg(first: Direction, second: Direction): number {
  const [a, b] = [unitOf(first), unitOf(second)];
  return Math.acos(clamp(a[0] * b[0] + a[1] * b[1] + a[2] * b[2], -1, 1)) / radiansPerDeg;
}

/** Points all round the centre, at one angle from it. The last repeats the first. */
export function circleAbout(centre: Direction, radiusDeg: number, steps: number): Direction[] {
  return Array.from({ length: steps + 1 }, (_, step) =>
    along(aboutZ(centre.phiDeg, aboutY(centre.thetaDeg, unitOf({ thetaDeg: radiusDeg, phiDeg: (360 * step) / steps })))),
  );
}

/** Drops the digits that a pointer cannot mean. */
export function snapped({ thetaDeg, phiDeg }: Direction): Direction {
  return { thetaDeg: rounded(thetaDeg, 1), phiDeg: rounded(phiDeg, 1) };
}

export function toBearing(direction: Direction, mounting: Mounting): Bearing {
  const world = along(aboutZ(-mounting.headingDeg, aboutX(mounting.pitchDeg, aboutY(mounting.rollDeg, unitOf(direction)))));
  return { azimuthDeg: wrapDeg(90 - world.phiDeg), elevationDeg: 90 - world.thetaDeg };
}

export function fromBearing({ azimuthDeg, elevationDeg }: Bearing, mounting: Mounting): Direction {
  const world = unitOf({ thetaDeg: 90 - elevationDeg, phiDeg: 90 - azimuthDeg });
  return along(aboutY(-mounting.rollDeg, aboutX(-mounting.pitchDeg, aboutZ(mounting.headingDeg, world))));
}

function turned(angleDeg: number, a: number, b: number): [number, number] {
  const sin = Math.sin(angleDeg * radiansPerDeg);
  const cos = Math.cos(angleDeg * radiansPerDeg);
  return [a * cos - b * sin, a * sin + b * cos];
}

function aboutX(angleDeg: number, [x, y, z]: Vector): Vector {
  return [x, ...turned(angleDeg, y, z)];
}

function aboutY(angleDeg: number, [x, y, z]: Vector): Vector {
  const [newZ, newX] = turned(angleDeg, z, x);
  return [newX, y, newZ];
}

function aboutZ(angleDeg: number, [x, y, z]: Vector): Vector {
  return [...turned(angleDeg, x, y), z];
}
