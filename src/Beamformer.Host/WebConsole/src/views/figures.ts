import { emulatedFigures } from '../api/emulated';
import { connection, pattern, status } from '../api/store';
import type { Figures } from '../api/types';
import { watch } from '../signal';
import { h, setText } from '../ui/dom';
import { fixed, frequencyText } from '../ui/format';
import { openView } from '../ui/layout';

const tiles: [name: string, key: keyof Figures, decimals: number, unit: string, meaning: string][] = [
  ['Directivity', 'directivityDbi', 1, ' dBi', 'The peak over the mean on the sphere'],
  ['Beamwidth', 'beamwidthDeg', 1, '°', 'Between the half-power points'],
  ['Highest sidelobe', 'sidelobeDb', 1, ' dB', 'Relative to the peak, the back lobe included'],
  ['Pointing error', 'pointingErrorDeg', 2, '°', 'Between the peak and the nearest aim'],
  ['Level', 'levelDb', 1, ' dB', 'At the peak, relative to all elements at 0 dB and in phase'],
  ['Cross-polar', 'crossPolarDb', 1, ' dB', 'The other polarisation, relative to the peak'],
];

function reflectionTile(): HTMLElement {
  const value = h('b', { 'data-figure': 'worstReflection' });
  const where = h('small');
  const tile = h(
    'div',
    { title: 'The highest active reflection of any element, from the S-parameters' },
    h('span', {}, 'Worst reflection'),
    value,
    where,
  );
  watch([pattern], () => {
    const worst = pattern.value?.worstReflection;
    tile.hidden = !worst;
    setText(value, fixed(worst?.db, 1, ' dB'));
    setText(where, `element ${fixed(worst?.element, 0)}`);
  });
  return tile;
}

/** Quantisation is in the prediction, so a decibel between the two comes from the channels' errors. */
const tellingGapDb = 1;

function emulatedLine(key: keyof Figures, decimals: number): HTMLElement {
  const line = h('small', { 'data-emulated': key, title: 'What the emulated chips really radiate, with the simulated errors' });
  watch([emulatedFigures, status], () => {
    const [emulatedDbi, predictedDbi] = [emulatedFigures.value?.directivityDbi, pattern.value?.figures.directivityDbi];
    line.hidden = !status.value?.simulated;
    line.classList.toggle('astray', Math.abs((emulatedDbi ?? NaN) - (predictedDbi ?? NaN)) > tellingGapDb);
    // A narrow tile has no room for the unit, which stands just above.
    setText(line, `emulated ${fixed(emulatedFigures.value?.[key], decimals)}`);
  });
  return line;
}

export function figuresStrip(): HTMLElement {
  return h(
    'section',
    { class: 'figures reported', 'aria-label': 'Figures' },
    ...tiles.map(([name, key, decimals, unit, meaning]) => {
      const value = h('b', { 'data-figure': key });
      const ideal = h('small');
      const tile = h('div', { title: meaning }, h('span', {}, name), value, ideal, emulatedLine(key, decimals));
      watch([pattern], () => {
        tile.hidden = key === 'crossPolarDb' && pattern.value?.figures[key] === undefined;
        setText(value, fixed(pattern.value?.figures[key], decimals, unit));
        setText(ideal, `ideal ${fixed(pattern.value?.idealFigures[key], decimals, unit)}`);
      });
      return tile;
    }),
    reflectionTile(),
  );
}

/** Says where the numbers come from. It is part of every exported picture. */
export function provenance(measuredViews: string[]): HTMLElement {
  const caption = h('p', { class: 'provenance' });
  watch([pattern, status, connection, openView], () => {
    const parts = [
      connection.value === 'lost' && 'STALE',
      status.value?.simulated && 'Simulated',
      pattern.value && frequencyText(pattern.value.frequencyHz),
      measuredViews.includes(openView.value) ? 'Figures above are predicted' : 'Predicted, not measured',
    ];
    setText(caption, parts.filter(Boolean).join(' · '));
  });
  return caption;
}
