// The figures that only some arrays and commands have. They take no room until there are any.
import { pattern } from '../api/store';
import type { Figures, Pattern } from '../api/types';
import { watch } from '../signal';
import { h, setText } from '../ui/dom';
import { directionText, fixed } from '../ui/format';

type AimFigures = Figures['beams'][number];
type Column<Key> = [name: string, key: Key, unit: string, meaning: string];

const absolute: Column<keyof AimFigures & keyof Figures>[] = [
  ['EIRP', 'eirpDbm', ' dBm', 'In the wanted polarisation'],
  ['Realised gain', 'realisedGainDbi', ' dBi', 'The EIRP over the power that all the channels put out'],
  ['G/T', 'gOverTDbK', ' dB/K', 'The realised gain over the system’s noise temperature'],
  ['Axial ratio', 'axialRatioDb', ' dB', '0 dB is circular'],
];

const ofEachBeam: Column<keyof AimFigures>[] = [
  ['Directivity', 'directivityDbi', ' dBi', 'Towards the aim'],
  ['Pointing error', 'pointingErrorDeg', '°', 'From the aim to the top of its lobe'],
  ...absolute,
];

/** EIRP, realised gain, G/T and the axial ratio, at the peak. */
export function powerLine(): HTMLElement {
  const parts = absolute.map(([name, key, unit, meaning]) => {
    const value = h('b', { 'data-figure': key });
    const part = h('span', { title: `${meaning}, at the peak` }, `${name} `, value);
    watch([pattern], () => {
      part.hidden = pattern.value?.figures[key] === undefined;
      setText(value, fixed(pattern.value?.figures[key], 1, unit));
    });
    return part;
  });
  const line = h('p', { class: 'power-line' }, ...parts);
  watch([pattern], () => (line.hidden = parts.every((part) => part.hidden)));
  return line;
}

const aimedKinds = ['pencil', 'maxGain', 'phaseOnly'];

function tableOf({ beams: commanded, figures: { beams } }: Pattern): HTMLElement {
  const numbers = commanded.flatMap(({ kind = 'pencil' }, index) => (aimedKinds.includes(kind) ? [index + 1] : []));
  const columns = ofEachBeam.filter(([, key]) => beams.some((beam) => beam[key] !== undefined));
  const headings = columns.map(([name, , , meaning]) => h('th', { scope: 'col', title: meaning }, name));
  const rows = beams.map((beam, row) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, `${numbers[row] ?? ''}: ${directionText(beam)}`),
      ...columns.map(([, key, unit]) => h('td', { 'data-beam-figure': key }, fixed(beam[key], 1, unit))),
    ),
  );
  return h('table', {}, h('thead', {}, h('tr', {}, h('th', { scope: 'col' }, 'Beam'), ...headings)), h('tbody', {}, ...rows));
}

/** With several beams, what each gives towards its own aim. */
export function beamTable(): HTMLElement {
  const body = h('div');
  const details = h('details', { class: 'beam-figures' }, h('summary', {}, 'Each beam, towards its aim'), body);
  watch([pattern], () => {
    const shown = pattern.value && pattern.value.figures.beams.length > 1 ? [tableOf(pattern.value)] : [];
    details.hidden = shown.length === 0;
    body.replaceChildren(...shown);
  });
  return details;
}
