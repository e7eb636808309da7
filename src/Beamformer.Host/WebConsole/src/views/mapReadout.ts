// The line under the map. Its levels come from the service, since the map's own grid is too coarse to hold a null.
import { api } from '../api/client';
import { follow } from '../api/follow';
import { array } from '../api/store';
import type { Direction, FieldPoint } from '../api/types';
import { selectedIndex } from '../control/draft';
import { placesNulls } from '../control/nulls';
import { toBearing } from '../math/directions';
import { type Signal, watch } from '../signal';
import { h, setText } from '../ui/dom';
import { fixed } from '../ui/format';
import { rangeDb, shown, showsPhase } from './display';
import { phaseFloorDbi, phases, shownPhase } from './phase';

export interface Cursor {
  direction: Direction;
  isDragging: boolean;
}

/** The service reports nothing lower. */
const floorDbi = -150;

function advice(): string {
  if (placesNulls.value) return 'Click to add a null. Drag one to move it.';
  if (showsPhase.value && shown.value) {
    if (!shownPhase.value) return phases.value?.problem ?? 'Working out the phase…';
    return `Phase about the array’s origin. Grey is ${rangeDb.value} dB or more under the peak.`;
  }
  return `Drag or use the arrow keys to steer beam ${selectedIndex.value + 1}. Shift-click adds a null.`;
}

function anglesText(direction: Direction): string {
  if (!array.value) return '';
  const { azimuthDeg, elevationDeg } = toBearing(direction, array.value.mounting);
  return `θ ${fixed(direction.thetaDeg, 1)}° φ ${fixed(direction.phiDeg, 1)}° · az ${fixed(azimuthDeg, 1)}° el ${fixed(elevationDeg, 1)}°`;
}

function fieldText({ directivityDbi, phaseDeg }: FieldPoint, peakDbi: number): string {
  if (directivityDbi <= floorDbi) return `under ${fixed(floorDbi, 0, ' dBi')}`;
  const level = fixed(directivityDbi, 1, ' dBi');
  if (!showsPhase.value) return `${level} (${fixed(directivityDbi - peakDbi, 1, ' dB')})`;
  return directivityDbi > phaseFloorDbi(peakDbi) ? `${level}, phase ${fixed(phaseDeg, 1, '°')}` : level;
}

export function mapReadout(cursor: Signal<Cursor | undefined>): HTMLElement {
  const element = h('footer', { class: 'hint', 'data-readout': 'map' });
  const reading = follow(
    [cursor, shown],
    () =>
      shown.value && cursor.value?.isDragging === false
        ? { direction: cursor.value.direction, kind: shown.value.kind, peakDbi: shown.value.grid.topDbi }
        : undefined,
    ({ direction, kind }) => api.fieldAt(direction, kind),
  );
  watch([cursor, reading, shown, shownPhase, phases, showsPhase, selectedIndex, placesNulls], () => {
    const { question, answer } = reading.value ?? {};
    // A value is only ever shown beside its own angles, which may be a moment behind the cursor's.
    if (question && answer) setText(element, `${anglesText(question.direction)} · ${fieldText(answer, question.peakDbi)}`);
    else setText(element, cursor.value ? anglesText(cursor.value.direction) : advice());
  });
  return element;
}
