// Where the elements are and which way they face, for arrays that are no sphere.
import type { ArrayInfo } from '../api/types';
import { along, angleBetweenDeg, type Vector } from './directions';

const radialToleranceDeg = 0.01;
const spacingSamples = 50;

export function positionOf({ positions }: ArrayInfo, element: number): Vector {
  const { x, y, z } = positions[element] ?? { x: 0, y: 0, z: 0 };
  return [x, y, z];
}

/** Not always of unit length. */
export function boresightOf(array: ArrayInfo, element: number): Vector {
  const given = array.orientations?.[element];
  return given ? [given.nx, given.ny, given.nz] : positionOf(array, element);
}

/** Whether the elements all face away from the origin, so that each has a place of its own on a ball. */
export function isRadial(array: ArrayInfo): boolean {
  const facesOutwards = (element: number) =>
    angleBetweenDeg(along(positionOf(array, element)), along(boresightOf(array, element))) < radialToleranceDeg;
  return array.orientations?.every(({ element }) => facesOutwards(element)) ?? true;
}

/** The median distance from an element to its nearest, over a sample of them. */
export function spacingM({ positions, radiusM }: ArrayInfo): number {
  const stride = Math.ceil(positions.length / spacingSamples);
  const nearestM = positions
    .filter(({ element }) => element % stride === 0)
    .map((one) =>
      positions.reduce(
        (leastM, other) => (other === one ? leastM : Math.min(leastM, Math.hypot(other.x - one.x, other.y - one.y, other.z - one.z))),
        radiusM,
      ),
    )
    .sort((a, b) => a - b);
  return nearestM[Math.floor(nearestM.length / 2)] ?? radiusM;
}

/** A direction for each element that keeps them apart on a globe. A panel's are pushed out along their boresights to get one. */
export function globePlaces(array: ArrayInfo): Vector[] {
  const { positions } = array;
  if (isRadial(array)) return positions.map(({ x, y, z }) => [x, y, z]);
  const mean = (axis: 'x' | 'y' | 'z') => positions.reduce((sum, position) => sum + position[axis], 0) / positions.length;
  const [middleX, middleY, middleZ] = [mean('x'), mean('y'), mean('z')];
  const offsets = positions.map(({ x, y, z }): Vector => [x - middleX, y - middleY, z - middleZ]);
  const pushM = 0.6 * offsets.reduce((mostM, offset) => Math.max(mostM, Math.hypot(...offset)), 0);
  return offsets.map(([x, y, z], element) => {
    const [nx, ny, nz] = boresightOf(array, element);
    return [x + pushM * nx, y + pushM * ny, z + pushM * nz];
  });
}
