import { emulated } from '../api/emulated';
import { connection, pattern, status } from '../api/store';
import { type FigureKey, isFigureAstray } from '../math/gaps';
import { watch } from '../signal';
import { h, setText } from '../ui/dom';
import { fixed, frequencyText } from '../ui/format';
import { openView } from '../ui/layout';
import { beamTable, powerLine } from './beamFigures';
import { chosenKind, shown } from './display';
import { zonesLine } from './zoneFigures';

const tiles: [name: string, key: FigureKey, decimals: number, unit: string, meaning: string][] = [
  ['Directivity', 'directivityDbi', 1, ' dBi', 'The peak over the mean on the sphere'],
  ['Beamwidth', 'beamwidthDeg', 1, '°', 'Between the half-power points'],
  ['Highest sidelobe', 'sidelobeDb', 1, ' dB', 'Relative to the peak, the back lobe included'],
  ['Pointing error', 'pointingErrorDeg', 2, '°', 'Between the peak and the nearest aim'],
  ['Level', 'levelDb', 1, ' dB', 'At the peak, relative to all elements at 0 dB and in phase'],
  ['Cross-polar', 'crossPolarDb', 1, ' dB', 'The other polarisation, relative to the peak'],
];

/** Under this a level is only rounding, as an ideal patch's cross-polar is. */
const floorDb = -150;

function figureText(value: number | undefined, decimals: number, unit = ''): string {
  return value !== undefined && value < floorDb ? 'none' : fixed(value, decimals, unit);
}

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

function emulatedLine(key: FigureKey, decimals: number): HTMLElement {
  const line = h('small', { 'data-emulated': key, title: 'What the emulated array really radiates, with the simulated errors' });
  watch([emulated, status], () => {
    const truth = emulated.value?.figures;
    line.hidden = !status.value?.simulated;
    line.classList.toggle('astray', truth !== undefined && pattern.value !== undefined && isFigureAstray(key, pattern.value, truth));
    // A narrow tile has no room for the unit, which stands just above.
    setText(line, `emulated ${figureText(truth?.[key], decimals)}`);
  });
  return line;
}

/** What the real array's errors will make of the sidelobes, and where those errors come from. */
function expectation(): HTMLElement {
  const sidelobes = h('b', { 'data-figure': 'expectedSidelobeDb' });
  const basis = h('span', { 'data-figure': 'errorBasis' });
  const line = h('p', { class: 'expectation' }, sidelobes, basis);
  watch([pattern], () => {
    const medianDb = pattern.value?.expectedSidelobeDb;
    const p90Db = pattern.value?.expectedSidelobeP90Db;
    setText(
      sidelobes,
      medianDb === undefined ? '' : `Expect sidelobes of ${fixed(medianDb, 1, ' dB')}, and 9 in 10 under ${fixed(p90Db, 1, ' dB')}. `,
    );
    setText(basis, pattern.value?.errorBasis ?? '');
    line.title = line.textContent;
  });
  return line;
}

export function figuresStrip(): HTMLElement {
  const strip = h(
    'div',
    { class: 'figures' },
    ...tiles.map(([name, key, decimals, unit, meaning]) => {
      const value = h('b', { 'data-figure': key });
      const ideal = h('small');
      const tile = h('div', { title: meaning }, h('span', {}, name), value, ideal, emulatedLine(key, decimals));
      watch([pattern], () => {
        tile.hidden = key === 'crossPolarDb' && pattern.value?.figures[key] === undefined;
        setText(value, figureText(pattern.value?.figures[key], decimals, unit));
        setText(ideal, `ideal ${figureText(pattern.value?.idealFigures[key], decimals, unit)}`);
      });
      return tile;
    }),
    reflectionTile(),
  );
  return h('section', { class: 'summary reported', 'aria-label': 'Figures' }, strip, powerLine(), zonesLine(), beamTable(), expectation());
}

function origin(measuredViews: string[]): string {
  if (measuredViews.includes(openView.value)) return 'Figures above are predicted';
  if (openView.value !== 'Pattern' || chosenKind.value !== 'emulated' || !shown.value) return 'Predicted, not measured';
  // Of nearly one length, so that the caption does not wrap and move the map under a drag.
  return shown.value.kind === 'emulated' ? 'Map and 3-D: emulated' : 'Map and 3-D: predicted';
}

/** Says where the numbers come from. It is part of every exported picture. */
export function provenance(measuredViews: string[]): HTMLElement {
  const caption = h('p', { class: 'provenance' });
  watch([pattern, status, connection, openView, shown], () => {
    const parts = [
      connection.value === 'lost' && 'STALE',
      status.value?.simulated && 'Simulated',
      pattern.value && frequencyText(pattern.value.frequencyHz),
      origin(measuredViews),
    ];
    setText(caption, parts.filter(Boolean).join(' · '));
  });
  return caption;
}
