// A calibration as a table. Elements with a finding come first.
import type { Finding } from '../../api/measuringTypes';
import { isUnmeasured, solution } from '../../control/solution';
import { wrapDeg } from '../../math/directions';
import { Signal, watch } from '../../signal';
import { button, h } from '../../ui/dom';
import { absent, fixed } from '../../ui/format';

const headings = ['Element', 'Gain dB', '± dB', 'Phase °', '± °', 'Finding'];
const findingNames: Record<Finding['kind'], string> = {
  dead: 'dead',
  stuckBit: 'stuck bit',
  wrongSign: 'wrong sign',
  poorlySeen: 'poorly seen',
  swapped: 'swapped',
};
const rowsAtOnce = 500;

export function errorTable(column: Signal<number>): HTMLElement {
  const rowCount = new Signal(rowsAtOnce);
  const body = h('tbody');
  const more = button('Show more', () => rowCount.set(rowCount.value + rowsAtOnce), { class: 'link' });
  watch([solution, column, rowCount], () => {
    const { elements = [], findings = [] } = solution.value?.calibration.result ?? {};
    const found = new Map(
      findings.toReversed().flatMap(({ kind, elements: concerned }) => concerned.map((element) => [element, findingNames[kind]])),
    );
    const listed = elements.toSorted((a, b) => Number(found.has(b.element)) - Number(found.has(a.element))).slice(0, rowCount.value);
    more.hidden = listed.length === elements.length;
    body.replaceChildren(
      ...listed.map((channel) => {
        const { element, gainDb, phaseDeg, uncertaintyDb, uncertaintyDeg } = channel;
        const wrappedDeg = wrapDeg((phaseDeg[column.value] ?? 0) + 180) - 180;
        const values = [fixed(gainDb[column.value], 2), fixed(uncertaintyDb, 2), fixed(wrappedDeg, 1), fixed(uncertaintyDeg, 2)];
        const cells = [String(element), ...(isUnmeasured(channel) ? values.fill(absent) : values), found.get(element) ?? ''];
        return h('tr', found.has(element) ? { class: 'flagged' } : {}, ...cells.map((text) => h('td', {}, text)));
      }),
    );
  });
  const head = h('thead', {}, h('tr', {}, ...headings.map((name) => h('th', {}, name))));
  return h('div', { class: 'errors', tabindex: '0' }, h('table', { 'aria-label': 'Channel errors' }, head, body), more);
}
