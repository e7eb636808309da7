// A calibration on the sphere: its two halves, each seen from outside, with a disc for every element.
import type { ElementCalibration } from '../../api/measuringTypes';
import { array } from '../../api/store';
import { isUnmeasured, solution } from '../../control/solution';
import { type Column, csvOf } from '../../export/csv';
import { along, radiansPerDeg, wrapDeg } from '../../math/directions';
import { globePlaces } from '../../math/layout';
import { Signal } from '../../signal';
import { freshContext, h, paintOnChange } from '../../ui/dom';
import { segments } from '../../ui/fields';
import { fixed } from '../../ui/format';
import { cssColour, gainScale, lossScale, phaseScale, type Scale } from '../../ui/scales';
import { plotFont, theme, themeColour } from '../../ui/theme';
import { addCsvButton } from '../csvButton';

type Quantity = 'phase' | 'gain' | 'uncertainty';

interface Colouring {
  scale: Scale;
  ends: [low: string, high: string];
  shareOf(element: ElementCalibration): number;
}

function colouringOf(quantity: Quantity, elements: ElementCalibration[], column: number): Colouring {
  if (quantity === 'phase')
    return { scale: phaseScale, ends: ['−180°', '180°'], shareOf: ({ phaseDeg }) => wrapDeg((phaseDeg[column] ?? 0) + 180) / 360 };
  if (quantity === 'uncertainty') {
    // An element counts as poorly seen from 2°.
    return { scale: lossScale, ends: ['0°', '2° or more'], shareOf: ({ uncertaintyDeg }) => uncertaintyDeg / 2 };
  }
  const spanDb = Math.ceil(Math.max(1, ...elements.map(({ gainDb }) => Math.abs(gainDb[column] ?? 0))));
  return {
    scale: gainScale,
    ends: [fixed(-spanDb, 0, ' dB'), `${spanDb} dB`],
    shareOf: ({ gainDb }) => 0.5 + (gainDb[column] ?? 0) / (2 * spanDb),
  };
}

function drawKey(context: CanvasRenderingContext2D, middlePx: number, y: number, { scale, ends }: Colouring): void {
  context.fillStyle = themeColour('muted');
  context.textAlign = 'right';
  context.fillText(ends[0], middlePx - 56, y);
  context.textAlign = 'left';
  context.fillText(ends[1], middlePx + 56, y);
  for (let x = 0; x < 100; x++) {
    context.fillStyle = cssColour(scale(x / 99));
    context.fillRect(middlePx - 50 + x, y - 4, 1.5, 8);
  }
}

/** A row for each element at each frequency. One that was not measured has empty cells. */
function errorsCsv(elements: ElementCalibration[], frequenciesHz: number[]): Blob {
  const rows = elements.flatMap((channel) => frequenciesHz.map((frequencyHz, column) => ({ channel, frequencyHz, column })));
  const measured = (heading: string, read: (channel: ElementCalibration, column: number) => number | undefined): Column => [
    heading,
    rows.map(({ channel, column }) => (isUnmeasured(channel) ? undefined : read(channel, column))),
  ];
  return csvOf([
    ['element', rows.map(({ channel }) => channel.element)],
    ['frequencyHz', rows.map(({ frequencyHz }) => frequencyHz)],
    measured('gainDb', ({ gainDb }, column) => gainDb[column]),
    measured('phaseDeg', ({ phaseDeg }, column) => phaseDeg[column]),
    measured('uncertaintyDb', ({ uncertaintyDb }) => uncertaintyDb),
    measured('uncertaintyDeg', ({ uncertaintyDeg }) => uncertaintyDeg),
  ]);
}

/** `column` is the place of the frequency that is shown. */
export function errorGlobes(column: Signal<number>): HTMLElement {
  const quantity = new Signal<Quantity>('phase');
  const canvas = h('canvas', { role: 'img', 'aria-label': 'The calibration on the sphere' });
  const plot = h('div', { class: 'plot' }, canvas);
  paintOnChange(plot, [solution, column, quantity, array, theme], (widthPx, heightPx) => {
    const context = freshContext(canvas, widthPx, heightPx);
    const { elements = [], findings = [] } = solution.value?.calibration.result ?? {};
    const colouring = colouringOf(quantity.value, elements, column.value);
    const flagged = new Set(findings.flatMap((finding) => finding.elements));
    const radiusPx = Math.max(1, Math.min(widthPx / 4 - 10, heightPx / 2 - 32));
    const discPx = Math.min(9, (1.05 * radiusPx) / Math.sqrt(elements.length));
    const middleY = heightPx / 2 - 2;
    context.font = plotFont;
    context.textAlign = 'center';
    context.textBaseline = 'middle';
    ['From +z, x to the right', 'From −z, x to the right'].forEach((name, half) => {
      const middleX = widthPx * (0.25 + half / 2);
      context.fillStyle = themeColour('line');
      context.beginPath();
      context.arc(middleX, middleY, radiusPx + 6, 0, 2 * Math.PI);
      context.fill();
      context.fillStyle = themeColour('muted');
      context.fillText(name, middleX, middleY - radiusPx - 16, widthPx / 2);
    });
    const places = array.value ? globePlaces(array.value) : [];
    for (const element of elements) {
      const position = places[element.element];
      if (!position) continue;
      const { thetaDeg, phiDeg } = along(position);
      const isLower = thetaDeg > 90.001;
      // Lambert's equal-area projection, so that discs near the rim do not pile up.
      const reachPx = (radiusPx - discPx + 3) * Math.SQRT2 * Math.sin(((isLower ? 180 - thetaDeg : thetaDeg) * radiansPerDeg) / 2);
      const [x, y] = [reachPx * Math.cos(phiDeg * radiansPerDeg), reachPx * Math.sin(phiDeg * radiansPerDeg)];
      const isFlagged = flagged.has(element.element);
      context.beginPath();
      context.arc(widthPx * (isLower ? 0.75 : 0.25) + x, middleY + (isLower ? y : -y), discPx, 0, 2 * Math.PI);
      context.fillStyle = cssColour(colouring.scale(colouring.shareOf(element)));
      if (!isUnmeasured(element)) context.fill();
      context.strokeStyle = themeColour(isFlagged ? 'stop' : 'edge');
      context.lineWidth = discPx / (isFlagged ? 2.5 : 8);
      context.stroke();
    }
    drawKey(context, widthPx / 2, heightPx - 9, colouring);
  });
  addCsvButton(plot, {
    title: 'Element errors',
    sources: [solution],
    isReady: () => solution.value !== undefined,
    make() {
      const result = solution.value?.calibration.result;
      return result && errorsCsv(result.elements, result.frequenciesHz);
    },
  });
  return h(
    'div',
    { class: 'globes' },
    segments('Discs show', quantity, [
      ['phase', 'Phase'],
      ['gain', 'Gain'],
      ['uncertainty', 'Uncertainty'],
    ]),
    plot,
  );
}
