// One phase mode's strength and error against a/λ, and the modes that the latched beam radiates.
import '../styles/modes.css';
import { json, send } from '../api/client';
import { array, pattern, status } from '../api/store';
import type { Schemas, Values } from '../api/types';
import { Signal, watch } from '../signal';
import { h, setMessage, setText } from '../ui/dom';
import { numberField } from '../ui/fields';
import { fixed } from '../ui/format';
import { chartCard, type ChartData, legend, type Line } from './chart';
import { askWhileOpen, followed } from './askWhileOpen';
import { modeMapCard } from './modeMap';

type Curves = Schemas['ModesView'];
type Spectrum = Schemas['SpectrumView'];

const curves = followed<Curves>();
const spectrum = followed<Spectrum>();

// The mode of the paper's Figs. 2 and 4.
const mode = new Signal({ l: 3, m: 2 });

const strengthLines: Line[] = [
  { name: 'Isotropic', colour: 'series-3', widthPx: 1 },
  { name: 'All it radiates', colour: 'series-4', widthPx: 1.5 },
  { name: 'This array', colour: 'series-1', widthPx: 3 },
  { name: 'Raised cosine', colour: 'series-2', dash: [5, 4] },
];

const degreeLines: Line[] = [
  { name: 'Wanted', colour: 'ball', widthPx: 5 },
  { name: 'Latched', colour: 'series-1', widthPx: 2 },
  { name: 'Ideal', colour: 'series-2', dash: [3, 4], widthPx: 1.5 },
];

const wholeSteps = [1, 2, 5, 10, 20, 50, 100];

const listed = (values: Values): string => values.map((value) => fixed(value, 1)).join(' / ');

/** The array's own curves may have fewer points than the others, and run on between them. */
function againstRadius(answer: Curves, lines: Values[], yRange: ChartData['yRange']): ChartData {
  const { radiiWavelengths, bandMinWavelengths, bandMaxWavelengths } = answer;
  const joined = lines.map((line) => line.map((value) => value ?? undefined));
  return { x: radiiWavelengths, lines: joined, yRange, shadeX: [bandMinWavelengths, bandMaxWavelengths] };
}

function withLegend(card: HTMLElement, lines: Line[]): HTMLElement {
  card.append(h('footer', {}, legend(lines)));
  return card;
}

function strengthChart(): HTMLElement {
  return chartCard({
    title: 'Mode strength, dB',
    lines: strengthLines,
    sources: [curves.answer],
    xUnit: 'λ',
    xName: 'radius',
    data() {
      const answer = curves.answer.value;
      if (!answer) return undefined;
      const topDb = 5 + Math.max(...answer.raisedCosineDb, ...answer.amplitudeDb.filter((value) => value !== null));
      return againstRadius(answer, [answer.isotropicDb, answer.amplitudeDb, answer.strengthDb, answer.raisedCosineDb], [topDb - 55, topDb]);
    },
    readout: (radius, values) => `${fixed(radius, 2)}λ: ${listed(values)}`,
  });
}

function errorChart(): HTMLElement {
  return chartCard({
    title: 'Sampling error, dB',
    lines: [{ name: 'Error', colour: 'series-1', widthPx: 2 }],
    sources: [curves.answer],
    xUnit: 'λ',
    xName: 'radius',
    data: () => curves.answer.value && againstRadius(curves.answer.value, [curves.answer.value.errorDb], [-80, 20]),
    readout: (radius, values) => `${fixed(radius, 2)}λ: ${listed(values)}`,
  });
}

function degreeChart(): HTMLElement {
  return chartCard({
    title: 'Power by degree l, dB',
    lines: degreeLines,
    sources: [spectrum.answer],
    xUnit: '',
    xName: 'l',
    xSteps: wholeSteps,
    data() {
      if (!spectrum.answer.value) return undefined;
      const { wanted, radiated, ideal } = spectrum.answer.value;
      const x = radiated.degreesDb.map((_, l) => l);
      return { x, lines: [wanted?.degreesDb ?? x.map(() => null), radiated.degreesDb, ideal.degreesDb], yRange: [-80, 4] };
    },
    readout: (l, values) => `l = ${l}: ${listed(values)}`,
  });
}

function modeFields(): HTMLElement {
  const choose = (l: number, m: number) => mode.set({ l, m: Math.max(-l, Math.min(l, m)) });
  const fields = [
    numberField('Its l', { read: () => mode.value.l, write: (l) => choose(Math.max(0, Math.round(l)), mode.value.m) }),
    numberField('Its m', { read: () => mode.value.m, write: (m) => choose(mode.value.l, Math.round(m)) }),
  ];
  watch([mode], () => fields.forEach((field) => field.refresh()));
  return h('div', { class: 'choices' }, ...fields.map((field) => field.element));
}

function spectrumText(): string {
  if (!pattern.value) return 'Steer a beam to see its modes.';
  if (!spectrum.answer.value) return spectrum.problem.value ?? 'Working out its modes…';
  const { betaA, radiated, ideal } = spectrum.answer.value;
  const parts = [
    `βa = ${fixed(betaA, 1)}`,
    radiated.errorDb !== undefined && `error ${fixed(radiated.errorDb, 1, ' dB')}, ideal ${fixed(ideal.errorDb, 1, ' dB')}`,
    radiated.crossPolarDb !== undefined && `cross-polar ${fixed(radiated.crossPolarDb, 1, ' dB')}`,
  ];
  return parts.filter(Boolean).join(' · ');
}

function arraySection(): HTMLElement {
  const progress = h('span', { class: 'progress', role: 'status' });
  const notes = h('p', { class: 'remarks', role: 'note' });
  watch([curves.answer, curves.isAsking], () => {
    setText(progress, curves.isAsking.value ? 'Sweeping…' : (curves.problem.value ?? 'Against the radius, with the band shaded'));
    setMessage(notes, curves.answer.value?.notes.join(' '));
  });
  const section = h(
    'section',
    { 'aria-label': 'One mode' },
    h('div', { class: 'key' }, h('h3', {}, 'One mode on this array'), modeFields(), progress, notes),
    withLegend(strengthChart(), strengthLines),
    errorChart(),
  );
  const subject = () =>
    array.value &&
    JSON.stringify([
      mode.value,
      { ...array.value, positions: array.value.positions.length },
      status.value?.transmitCalibration?.id,
      status.value?.receiveCalibration?.id,
      status.value?.path ?? 'transmit',
    ]);
  askWhileOpen(section, curves, [mode, array, status], subject, () =>
    json<Curves>(send('GET', `modes?l=${mode.value.l}&m=${mode.value.m}`)),
  );
  return section;
}

function beamSection(): HTMLElement {
  const summary = h('span', { class: 'progress', role: 'status', 'data-figure': 'modeError' });
  const notes = h('p', { class: 'remarks', role: 'note' });
  watch([pattern, spectrum.answer, spectrum.problem], () => {
    setText(summary, spectrumText());
    setMessage(notes, spectrum.answer.value?.notes.join(' '));
  });
  const section = h(
    'section',
    { 'aria-label': 'Spectrum' },
    h('div', { class: 'key' }, h('h3', {}, 'Modes of the latched beam'), summary, notes),
    withLegend(degreeChart(), degreeLines),
    modeMapCard(spectrum.answer),
  );
  askWhileOpen(
    section,
    spectrum,
    [pattern],
    () => pattern.value,
    () => json<Spectrum>(send('GET', 'modes/spectrum')),
  );
  return section;
}

export function modesView(): HTMLElement {
  return h('div', { class: 'modes' }, arraySection(), beamSection());
}
