// How the pattern is shown. The sphere, the map and the cuts share it, so that one colour scale serves them all.
import { emulated } from '../api/emulated';
import { frame, measurement, pattern, status } from '../api/store';
import { Grid } from '../math/grid';
import { Signal, watch } from '../signal';

export type PatternKind = 'latched' | 'ideal' | 'emulated';

export const chosenKind = new Signal<PatternKind>('latched');
export const rangeDb = new Signal(40);

export type MapAxes = 'array' | 'bearing' | 'sky';

export const mapAxes = new Signal<MapAxes>('array');
export const showsPhase = new Signal(false);
export const showsPolar = new Signal(false);

export interface Shown {
  grid: Grid;
  topDbi: number;
  bottomDbi: number;
  /** Where a level lies on the scale: 0 at its bottom, 1 at its top. */
  shareOf(levelDbi: number): number;
}

/** Its kind may not be the chosen one: the prediction stands in for the emulated pattern until that is known. */
export const shown = new Signal<(Shown & { kind: PatternKind }) | undefined>(undefined);

function show(): void {
  if (!pattern.value) {
    shown.set(undefined);
    return;
  }
  const { grid, idealGrid } = pattern.value;
  // The ideal peak is the same in every direction, so the scale stands still during a drag.
  const topDbi = Math.ceil(Math.max(idealGrid.topDbi, grid.topDbi - 1) / 2) * 2;
  const spanDb = rangeDb.value;
  const bottomDbi = topDbi - spanDb;
  const chosenGrid = { latched: grid, ideal: idealGrid, emulated: emulated.value?.grid }[chosenKind.value];
  shown.set({
    kind: chosenGrid ? chosenKind.value : 'latched',
    grid: new Grid(chosenGrid ?? grid),
    topDbi,
    bottomDbi,
    shareOf: (levelDbi) => Math.max(0, (levelDbi - bottomDbi) / spanDb),
  });
}

watch([pattern, chosenKind, rangeDb], show);

emulated.subscribe(() => {
  if (chosenKind.value === 'emulated') show();
});

watch([status], () => {
  if (chosenKind.value === 'emulated' && !status.value?.simulated) chosenKind.set('latched');
});

/** Why there is no pattern, as a headline and what to do about it. */
export function whyNoPattern(): [headline: string, advice: string] {
  if (frame.value?.problem) return ['This beam cannot be drawn', frame.value.problem];
  if (!status.value) return ['Waiting for the service', ''];
  if (measurement.value?.running) return ['A measurement is running', 'Steering can resume when it has ended.'];
  if (status.value.state === 'safe') return ['The array is safe', 'Click or drag on this map to steer a beam, or press Steer.'];
  if (status.value.state === 'faulted') return ['A link is down', 'Steering can resume when it is back.'];
  if (status.value.blanked?.length) return ['Blanked', 'The warnings say why.'];
  return frame.value?.sequence === status.value.sequence
    ? ['Raw codes are latched', 'They describe no beam. The Elements tab lists them.']
    : ['Working out the pattern', ''];
}
