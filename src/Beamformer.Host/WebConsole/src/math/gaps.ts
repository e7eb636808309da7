// When the emulated array is further from the prediction than the prediction itself allows.
import type { Figures, LatchedNull, Pattern } from '../api/types';

export type FigureKey = Exclude<keyof Figures, 'beams'>;

/** Quantisation is in the prediction, so a decibel of directivity comes from the array's errors. */
const directivityGapDb = 1;
const pointingGapBeamwidths = 0.1;

/** One beam in ten is worse than the level that nine in ten reach, but seldom by this much. */
const levelGapDb = 3;

/** A figure that either pattern lacks shows no gap. */
export function isFigureAstray(key: FigureKey, predicted: Pattern, truth: Figures): boolean {
  const gap = (truth[key] ?? NaN) - (predicted.figures[key] ?? NaN);
  switch (key) {
    case 'directivityDbi':
      return Math.abs(gap) > directivityGapDb;
    case 'pointingErrorDeg':
      return gap > pointingGapBeamwidths * (predicted.figures.beamwidthDeg ?? NaN);
    case 'sidelobeDb':
      return (truth.sidelobeDb ?? NaN) > (predicted.expectedSidelobeP90Db ?? NaN) + levelGapDb;
    default:
      return false;
  }
}

export function isNullAstray(predicted: LatchedNull, trueDepthDb: number): boolean {
  return trueDepthDb > predicted.depthP90Db + levelGapDb;
}
