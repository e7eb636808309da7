// Switching elements off and on.
import { api, messageOf } from '../api/client';
import { array } from '../api/store';
import type { Direction } from '../api/types';
import { along, angleBetweenDeg } from '../math/directions';
import { Signal } from '../signal';

/** Whether a click on the sphere switches an element, in place of steering. */
export const switchesElements = new Signal(false);

/** Why the last element was not switched, or why the beam did not survive it. */
export const switchFailure = new Signal<string | undefined>(undefined);

export function toggleElement(element: number): void {
  if (!array.value) return;
  switchFailure.set(undefined);
  api
    .enableElement(element, array.value.disabled.includes(element))
    // The other warnings are the new beam's, and the Warnings panel has those.
    .then(({ warnings }) => switchFailure.set(warnings.find((warning) => warning.includes('made safe'))))
    .catch((error: unknown) => switchFailure.set(`Element ${element}: ${messageOf(error)}`));
}

/** Undefined on a bare part of the sphere, such as the underside of a dome. */
export function elementNearest(direction: Direction): number | undefined {
  const positions = array.value?.positions ?? [];
  // A little more than the widest gap between this many evenly spread elements.
  let reachDeg = Math.min(30, 180 / Math.sqrt(positions.length));
  let nearest: number | undefined;
  positions.forEach(({ x, y, z }, element) => {
    const angleDeg = angleBetweenDeg(direction, along([x, y, z]));
    if (angleDeg < reachDeg) [nearest, reachDeg] = [element, angleDeg];
  });
  return nearest;
}
