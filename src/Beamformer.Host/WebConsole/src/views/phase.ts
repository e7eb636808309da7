// The far field's phase. It is asked for only while it is shown, so the ordinary frames stay small.
import { api } from '../api/client';
import { emulated } from '../api/emulated';
import { follow } from '../api/follow';
import { pattern } from '../api/store';
import type { FieldPhase } from '../api/types';
import { Grid } from '../math/grid';
import { Signal, watch } from '../signal';
import { openView } from '../ui/layout';
import { rangeDb, shown, showsPhase } from './display';

export const phases = follow(
  [pattern, emulated, showsPhase, openView],
  () => (pattern.value && showsPhase.value && openView.value === 'Pattern' ? { withEmulated: emulated.value !== undefined } : undefined),
  ({ withEmulated }) => api.phase(withEmulated),
);

/** No phase is shown under this level. */
export const phaseFloorDbi = (peakDbi: number): number => peakDbi - rangeDb.value;

export interface ShownPhase {
  grid: Grid;
  floorDbi: number;
  phaseDegAt(row: number, column: number): number;
}

function unpacked(field: FieldPhase): ShownPhase {
  const bytes = atob(field.phases);
  const columns = 2 * field.grid.thetaSteps;
  return {
    grid: new Grid(field.grid),
    floorDbi: phaseFloorDbi(field.grid.topDbi),
    phaseDegAt: (row, column) => (360 / 256) * bytes.charCodeAt(row * columns + (column % columns)),
  };
}

/** Of the same kind of pattern as `shown`. */
export const shownPhase = new Signal<ShownPhase | undefined>(undefined);

watch([phases, shown], () => {
  const field = shown.value && phases.value?.answer?.[shown.value.kind];
  shownPhase.set(field && unpacked(field));
});
