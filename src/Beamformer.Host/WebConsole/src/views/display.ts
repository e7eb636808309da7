// How the pattern is shown. The sphere, the map and the cuts share it, so that one colour scale serves them all.
import { frame, measurement, pattern, status } from '../api/store';
import { Grid } from '../math/grid';
import { Signal, watch } from '../signal';

export const showsIdeal = new Signal(false);
export const rangeDb = new Signal(40);

export interface Shown {
  grid: Grid;
  topDbi: number;
  bottomDbi: number;
  /** Where a level lies on the scale: 0 at its bottom, 1 at its top. */
  shareOf(levelDbi: number): number;
}

export const shown = new Signal<Shown | undefined>(undefined);

watch([pattern, showsIdeal, rangeDb], () => {
  if (!pattern.value) {
    shown.set(undefined);
    return;
  }
  const { grid, idealGrid } = pattern.value;
  // The ideal peak is the same in every direction, so the scale stands still during a drag.
  const topDbi = Math.ceil(Math.max(idealGrid.topDbi, grid.topDbi - 1) / 2) * 2;
  const spanDb = rangeDb.value;
  const bottomDbi = topDbi - spanDb;
  shown.set({
    grid: new Grid(showsIdeal.value ? idealGrid : grid),
    topDbi,
    bottomDbi,
    shareOf: (levelDbi) => Math.max(0, (levelDbi - bottomDbi) / spanDb),
  });
});

/** Why there is no pattern, as a headline and what to do about it. */
export function whyNoPattern(): [headline: string, advice: string] {
  if (frame.value?.problem) return ['This beam cannot be drawn', frame.value.problem];
  if (!status.value) return ['Waiting for the service', ''];
  if (measurement.value?.running) return ['A measurement is running', 'Steering can resume when it has ended.'];
  if (status.value.state === 'safe') return ['The array is safe', 'Click or drag on this map to steer a beam, or press Steer.'];
  if (status.value.state === 'faulted') return ['A link is down', 'Steering can resume when it is back.'];
  return frame.value?.sequence === status.value.sequence
    ? ['Raw codes are latched', 'They describe no beam. The Elements tab lists them.']
    : ['Working out the pattern', ''];
}
