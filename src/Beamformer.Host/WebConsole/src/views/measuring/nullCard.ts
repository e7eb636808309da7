// Deepens the live beam's null at a probe.
import { array, measurement, report as state, standing } from '../../api/store';
import type { Direction, Schemas } from '../../api/types';
import { canMeasure, finished, measure, underway } from '../../control/measuring';
import { directionOf } from '../../math/beams';
import { Signal, watch } from '../../signal';
import { button, card, h, setMessage } from '../../ui/dom';
import { numberField } from '../../ui/fields';
import { counted, fixed } from '../../ui/format';
import { directionFields, following, progressOf, readiness } from './parts';

function optionalField(label: string, unit: string, placeholder: string, value: Signal<number | undefined>): HTMLElement {
  const set = (typed?: number) => value.set(typed);
  const field = numberField(label, { unit, read: () => value.value, write: set, clear: set });
  field.input.setAttribute('placeholder', placeholder);
  return following([value], field);
}

function resultText(report: Schemas['NullReport']): string {
  const readings = counted(report.readings, 'reading');
  const floor = report.atFloor ? ", which is the instrument's floor" : '';
  const outcome = report.improved
    ? `From ${fixed(report.beforeDb, 1)} to ${fixed(report.afterDb, 1)} dB at the probe in ${readings}${floor}.`
    : `No better codes were found in ${readings}, so the probe stays at ${fixed(report.beforeDb, 1)} dB${floor}.`;
  const nulls = report.nulls.map(
    ({ beforeDb, afterDb }, index) => `null ${index + 1} from ${fixed(beforeDb, 1)} to ${fixed(afterDb, 1)} dB`,
  );
  const costs = [`gain ${fixed(report.gainChangeDb, 2)} dB`, ...nulls].join(', ');
  return `${outcome} ${report.note} Expected changes: ${costs}.`;
}

/** It follows the live beam's first null, until another direction is typed. */
function probeDirection(): Signal<Direction> {
  let offered: Direction = { thetaDeg: 90, phiDeg: 180 };
  const direction = new Signal(offered);
  watch([state, array, standing], () => {
    const first = state.value?.command?.nulls?.[0] ?? standing.value?.nulls[0];
    if (!first || !array.value || direction.value !== offered) return;
    const { thetaDeg, phiDeg } = directionOf(first, array.value.mounting);
    if (thetaDeg === offered.thetaDeg && phiDeg === offered.phiDeg) return;
    offered = { thetaDeg, phiDeg };
    direction.set(offered);
  });
  return direction;
}

export function nullCard(): HTMLElement {
  const direction = probeDirection();
  const distanceM = new Signal<number | undefined>(undefined);
  const budget = new Signal<number | undefined>(undefined);
  const start = button('Deepen the null', () => {
    void measure('null', { null: { probe: { ...direction.value, distanceM: distanceM.value }, budget: budget.value } });
  });
  watch(readiness, () => (start.disabled = !canMeasure()));

  const result = h('p', { class: 'note', 'data-readout': 'null' });
  watch([finished, underway], () => {
    const report = underway.value === 'null' ? undefined : finished.value?.null;
    setMessage(result, report && resultText(report));
  });
  const element = card(
    'Deepen a null',
    [start],
    h(
      'div',
      { class: 'form across body' },
      ...directionFields('Null probe', direction),
      optionalField('Null probe range', 'm', 'far field', distanceM),
      optionalField('Most readings', '', '30 or 80', budget),
      h('p', { class: 'hint' }, 'It tunes the live beam with the instrument above, and leaves it on.'),
      result,
      progressOf('null'),
    ),
  );

  // The result and the end of the measurement arrive in either order.
  watch([finished, underway], () => {
    if (!result.hidden && !underway.value && measurement.value?.kind === 'null') element.scrollIntoView({ block: 'nearest' });
  });
  return element;
}
