// The present beam across the band: as it was commanded, and with each compensation.
import '../styles/modes.css';
import { api } from '../api/client';
import { pattern } from '../api/store';
import type { BandSweep, Schemas } from '../api/types';
import { Signal, watch } from '../signal';
import { h, setMessage, setText } from '../ui/dom';
import { segments } from '../ui/fields';
import { fixed, frequencyText } from '../ui/format';
import { chartCard, legend, type Line } from './chart';
import { askWhileOpen, followed } from './askWhileOpen';

type Curve = Schemas['BandCurve'];
type Key = Exclude<keyof Curve, 'compensation' | 'retuned'>;

// The latched beam is drawn first and wide, so that a curve which agrees with it still shows.
const lines: (Line & { compensation?: string })[] = [
  { name: 'This beam', colour: 'ball', widthPx: 5 },
  { compensation: 'exact', name: 'Exact', colour: 'series-1' },
  { compensation: 'asymptotic', name: 'Asymptotic', colour: 'series-2', dash: [7, 3] },
  { compensation: 'none', name: 'None', colour: 'series-3', dash: [2, 3] },
  { compensation: 'maxGain', name: 'Conventional', colour: 'series-4', dash: [9, 3, 2, 3] },
];

interface Quantity {
  name: string;
  unit: string;
  decimals: number;
  /** Keeps a flat curve looking flat, rather than magnifying its rounding. */
  leastSpan: number;
  /** The share of the values at each end that may run off the scale. */
  outliers?: number;
}

const quantities: Record<Key, Quantity> = {
  levelDb: { name: 'Level', unit: 'dB', decimals: 1, leastSpan: 3 },
  phaseDeg: { name: 'Phase', unit: '°', decimals: 0, leastSpan: 20 },
  // The delay has a spike wherever a beam passes through a null.
  groupDelayNs: { name: 'Group delay', unit: 'ns', decimals: 2, leastSpan: 0.2, outliers: 0.03 },
  directivityDbi: { name: 'Directivity', unit: 'dBi', decimals: 1, leastSpan: 3, outliers: 0.02 },
  beamwidthDeg: { name: 'Beamwidth', unit: '°', decimals: 1, leastSpan: 5 },
};

const sweep = followed<BandSweep>();

/** Both columns get one scale, so that they can be compared. */
function rangeOf({ curves, latched }: BandSweep, key: Key): [number, number] | undefined {
  const known = (all: Curve[]) => all.flatMap((curve) => curve[key]).filter((value) => value !== null);
  const { leastSpan, outliers = 0 } = quantities[key];
  const compared = known(curves).sort((a, b) => a - b);
  const dropped = Math.floor(outliers * compared.length);
  const values = [...compared.slice(dropped, compared.length - dropped), ...known(latched)];
  if (values.length === 0) return undefined;
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0.08 * (max - min), (leastSpan - (max - min)) / 2);
  return [min - margin, max + margin];
}

function chart(key: Key, retuned: boolean): HTMLElement {
  const { name, unit, decimals } = quantities[key];
  const card = chartCard({
    title: `${name}, ${unit}`,
    csvTitle: `${name} ${retuned ? 'retuned' : 'with weights held'}`,
    lines,
    sources: [sweep.answer],
    xUnit: ' GHz',
    data() {
      const answer = sweep.answer.value;
      const yRange = answer && rangeOf(answer, key);
      if (!answer || !yRange) return undefined;
      const x = answer.frequenciesHz.map((frequencyHz) => frequencyHz / 1e9);
      const drawn = lines.map(({ compensation }) => {
        const candidates = compensation ? answer.curves.filter((curve) => curve.compensation === compensation) : answer.latched;
        const values = candidates.find((curve) => curve.retuned === retuned)?.[key];
        // Costly values come at fewer frequencies, and their line runs on between those.
        return x.map((_, index) => values?.[index] ?? (answer.isMain[index] ? null : undefined));
      });
      return { x, lines: drawn, yRange, markX: answer.frequencyHz / 1e9 };
    },
    readout: (frequencyGHz, values) => `${fixed(frequencyGHz, 3)}: ${values.map((value) => fixed(value, decimals)).join(' / ')}`,
  });
  card.classList.toggle('held', !retuned);
  return card;
}

/** A row of the view that shows one of two quantities. */
function switchedRow(first: Key, second: Key): { choice: HTMLElement; charts: HTMLElement[] } {
  const keys = [first, second];
  const chosen = new Signal(first);
  const charts = keys.flatMap((key) => {
    const pair = [chart(key, true), chart(key, false)];
    watch([chosen], () => pair.forEach((card) => (card.hidden = chosen.value !== key)));
    return pair;
  });
  const label = `${quantities[first].name} or ${quantities[second].name.toLowerCase()}`;
  return {
    choice: segments(
      label,
      chosen,
      keys.map((key) => [key, quantities[key].name]),
    ),
    charts,
  };
}

function statusText(): string {
  if (!pattern.value) return 'Steer a beam to see it across the band.';
  if (sweep.isAsking.value) return 'Sweeping the band…';
  const answer = sweep.answer.value;
  return answer ? `The upright line is ${frequencyText(answer.frequencyHz)}` : (sweep.problem.value ?? '');
}

export function bandView(): HTMLElement {
  const progress = h('span', { class: 'progress', role: 'status' });
  const notes = h('p', { class: 'remarks', role: 'note' });
  watch([pattern, sweep.answer, sweep.isAsking], () => setText(progress, statusText()));
  watch([sweep.answer], () => setMessage(notes, sweep.answer.value?.notes.join(' ')));
  const rows = [switchedRow('phaseDeg', 'groupDelayNs'), switchedRow('directivityDbi', 'beamwidthDeg')];
  const view = h(
    'div',
    { class: 'band' },
    h('div', { class: 'key' }, legend(lines), h('div', { class: 'choices' }, ...rows.map((row) => row.choice)), progress, notes),
    h('h3', {}, 'Retuned ', h('small', {}, 'new codes at each frequency')),
    h('h3', { class: 'held' }, 'Weights held ', h('small', {}, 'one set of codes throughout')),
    chart('levelDb', true),
    chart('levelDb', false),
    ...rows.flatMap((row) => row.charts),
  );
  askWhileOpen(view, sweep, [pattern], () => pattern.value, api.band);
  return view;
}
