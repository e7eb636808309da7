// The present beam across the band, for each compensation.
import { api, messageOf } from '../api/client';
import { pattern } from '../api/store';
import type { BandSweep, Pattern } from '../api/types';
import { Signal, watch } from '../signal';
import { h, paintOnChange, setText } from '../ui/dom';
import { fixed, frequencyText } from '../ui/format';
import { chartCard, legend, type Line } from './chart';

const lines: (Line & { compensation: string })[] = [
  { compensation: 'exact', name: 'Exact', colour: 'series-1' },
  { compensation: 'asymptotic', name: 'Asymptotic', colour: 'series-2', dash: [7, 3] },
  { compensation: 'none', name: 'None', colour: 'series-3', dash: [2, 3] },
  { compensation: 'maxGain', name: 'Conventional (maximum gain)', colour: 'series-4', dash: [9, 3, 2, 3] },
];

// The least span keeps a flat curve looking flat, rather than magnifying its rounding.
const quantities = [
  { key: 'levelDb', name: 'Level, dB', leastSpan: 3 },
  { key: 'phaseDeg', name: 'Phase, °', leastSpan: 20 },
  { key: 'beamwidthDeg', name: 'Beamwidth, °', leastSpan: 5 },
] as const;

const sweep = new Signal<BandSweep | undefined>(undefined);
const progress = new Signal('');

function chart({ key, name, leastSpan }: (typeof quantities)[number], retuned: boolean): HTMLElement {
  return chartCard({
    title: name,
    lines,
    sources: [sweep],
    xUnit: ' GHz',
    data() {
      if (!sweep.value) return undefined;
      const { curves, frequenciesHz, frequencyHz } = sweep.value;
      const x = frequenciesHz.map((each) => each / 1e9);
      const drawn = lines.map(
        (line) => curves.find((curve) => curve.compensation === line.compensation && curve.retuned === retuned)?.[key] ?? x.map(() => null),
      );
      // Both columns get one scale, so that they can be compared.
      const values = curves.flatMap((curve) => curve[key]).filter((value) => value !== null);
      if (values.length === 0) return undefined;
      const [min, max] = [Math.min(...values), Math.max(...values)];
      const margin = Math.max(0.08 * (max - min), (leastSpan - (max - min)) / 2);
      return { x, lines: drawn, yRange: [min - margin, max + margin], markX: frequencyHz / 1e9 };
    },
    readout: (frequencyGHz, values) => `${fixed(frequencyGHz, 3)}: ${values.map((value) => fixed(value, 1)).join(' / ')}`,
  });
}

/** A sweep is costly, so it is asked for only while the view is open, and one at a time. */
function followBeam(view: HTMLElement): void {
  let asked: Pattern | undefined;
  let isAsking = false;
  const check = paintOnChange(view, [pattern], () => {
    if (!pattern.value) sweep.set(undefined);
    if (!pattern.value || isAsking || pattern.value === asked) return;
    asked = pattern.value;
    isAsking = true;
    progress.set('Sweeping the band…');
    view.setAttribute('aria-busy', 'true');
    void api
      .band()
      .then(
        (answer) => {
          sweep.set(pattern.value && answer);
          progress.set(`The upright line is ${frequencyText(answer.frequencyHz)}`);
        },
        (error: unknown) => {
          sweep.set(undefined);
          progress.set(messageOf(error));
        },
      )
      .finally(() => {
        isAsking = false;
        view.setAttribute('aria-busy', 'false');
        check();
      });
  });
}

export function bandView(): HTMLElement {
  const note = h('span', { class: 'progress', role: 'status' });
  watch([pattern, progress], () => setText(note, pattern.value ? progress.value : 'Steer a beam to see it across the band.'));
  const view = h(
    'div',
    { class: 'band' },
    h('div', { class: 'key' }, legend(lines), note),
    h('h3', {}, 'Retuned ', h('small', {}, 'new codes at each frequency')),
    h('h3', {}, 'Weights held ', h('small', {}, 'one set of codes throughout')),
    ...quantities.flatMap((quantity) => [chart(quantity, true), chart(quantity, false)]),
  );
  followBeam(view);
  return view;
}
