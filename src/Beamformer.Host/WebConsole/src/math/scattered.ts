import type { Direction, PackedGrid } from '../api/types';
import { clamp, unitOf } from './directions';

const thetaSteps = 45;
const stepDb = 0.25;

/** A smooth map through levels of up to 0 dB that are spread evenly over the sphere. */
export function gridThrough(samples: (Direction & { powerDb: number })[]): PackedGrid {
  const points = samples.map((sample) => ({ unit: unitOf(sample), powerDb: sample.powerDb }));
  // A Gaussian whose deviation is about half of the samples' spacing, √(4π/n).
  const sharpness = samples.length / Math.PI;
  let bytes = '';
  for (let row = 0; row <= thetaSteps; row++) {
    for (let column = 0; column < 2 * thetaSteps; column++) {
      const [x, y, z] = unitOf({ thetaDeg: (180 * row) / thetaSteps, phiDeg: (180 * column) / thetaSteps });
      let sumDb = 0;
      let weights = 0;
      for (const { unit, powerDb } of points) {
        const weight = Math.exp(sharpness * (x * unit[0] + y * unit[1] + z * unit[2] - 1));
        sumDb += weight * powerDb;
        weights += weight;
      }
      bytes += String.fromCharCode(clamp(Math.round(-sumDb / weights / stepDb), 0, 255));
    }
  }
  return { thetaSteps, topDbi: 0, stepDb, levels: btoa(bytes) };
}
