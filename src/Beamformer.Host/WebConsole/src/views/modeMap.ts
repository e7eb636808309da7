// Each mode's share of the power, as two triangles of l against m: latched, and wanted.
import type { Schemas } from '../api/types';
import { csvOf } from '../export/csv';
import type { Signal } from '../signal';
import { card, freshContext, h, paintOnChange, setText } from '../ui/dom';
import { fixed } from '../ui/format';
import { cssColour, gainScale } from '../ui/scales';
import { plotFont, theme, themeColour } from '../ui/theme';
import { addCsvButton } from './csvButton';

type Spectrum = Schemas['SpectrumView'];

const rangeDb = 60;
const marginPx = { left: 34, right: 50, top: 18, bottom: 24, between: 22 };

/** A beam that names no pattern is held against its unquantised weights. */
function panelsOf({ radiated, ideal, wanted }: Spectrum): { name: string; modesDb: number[][] }[] {
  return [
    { name: 'Latched', modesDb: radiated.modesDb },
    { name: wanted ? 'Wanted' : 'Ideal', modesDb: (wanted ?? ideal).modesDb },
  ];
}

/** One past the last degree that has a mode within the colour scale. */
function shownDegree(spectrum: Spectrum): number {
  const visible = panelsOf(spectrum).flatMap(({ modesDb }) => modesDb.map((ordersDb, l) => (Math.max(...ordersDb) > -rangeDb ? l : 0)));
  return Math.min(Math.max(...visible) + 1, spectrum.radiated.modesDb.length - 1);
}

/** Where the cells are: l runs to the right within each panel, and m upwards. */
class Cells {
  readonly panelWidthPx: number;
  readonly panelHeightPx: number;
  readonly widthPx: number;
  readonly heightPx: number;

  constructor(
    plotWidthPx: number,
    plotHeightPx: number,
    readonly maxDegree: number,
  ) {
    this.panelWidthPx = (plotWidthPx - marginPx.left - marginPx.right - marginPx.between) / 2;
    this.panelHeightPx = plotHeightPx - marginPx.top - marginPx.bottom;
    this.widthPx = this.panelWidthPx / (maxDegree + 1);
    this.heightPx = this.panelHeightPx / (2 * maxDegree + 1);
  }

  leftOf(panel: number, l: number): number {
    return marginPx.left + panel * (this.panelWidthPx + marginPx.between) + l * this.widthPx;
  }

  topOf(m: number): number {
    return marginPx.top + (this.maxDegree - m) * this.heightPx;
  }

  modeAt(x: number, y: number): { l: number; m: number } | undefined {
    const l = Math.floor((x - this.leftOf(x < this.leftOf(1, 0) ? 0 : 1, 0)) / this.widthPx);
    const m = this.maxDegree - Math.floor((y - marginPx.top) / this.heightPx);
    return Math.abs(m) <= l && l <= this.maxDegree ? { l, m } : undefined;
  }
}

function drawPanel(context: CanvasRenderingContext2D, cells: Cells, panel: number, name: string, modesDb: number[][]): void {
  modesDb.slice(0, cells.maxDegree + 1).forEach((ordersDb, l) =>
    ordersDb.forEach((shareDb, index) => {
      context.fillStyle = cssColour(gainScale(1 + shareDb / rangeDb));
      // The overlap leaves no seams between cells.
      context.fillRect(cells.leftOf(panel, l), cells.topOf(index - l), cells.widthPx + 0.6, cells.heightPx + 0.6);
    }),
  );
  context.fillStyle = themeColour('muted');
  context.textAlign = 'left';
  context.fillText(name, cells.leftOf(panel, 0), marginPx.top / 2);
  context.textAlign = 'center';
  const step = [1, 2, 5, 10, 20, 50].find((degrees) => degrees * cells.widthPx > 30) ?? 100;
  for (let l = 0; l <= cells.maxDegree; l += step) {
    context.fillText(l === 0 ? 'l = 0' : String(l), cells.leftOf(panel, l + 0.5), marginPx.top + cells.panelHeightPx + 11);
  }
}

function drawScales(context: CanvasRenderingContext2D, cells: Cells): void {
  context.textAlign = 'right';
  for (const m of [-cells.maxDegree, 0, cells.maxDegree]) {
    context.fillText(m === 0 ? 'm = 0' : fixed(m, 0), marginPx.left - 3, cells.topOf(m - 0.5), marginPx.left - 5);
  }
  const left = cells.leftOf(1, cells.maxDegree + 1) + 8;
  context.textAlign = 'left';
  for (const share of [0, 0.5, 1])
    context.fillText(fixed(-share * rangeDb, 0), left + 12, marginPx.top + share * (cells.panelHeightPx - 6));
  for (let y = 0; y < cells.panelHeightPx - 6; y++) {
    context.fillStyle = cssColour(gainScale(1 - y / (cells.panelHeightPx - 6)));
    context.fillRect(left, marginPx.top + y, 8, 1.5);
  }
}

function csv({ radiated, ideal, wanted }: Spectrum): Blob {
  const modes = radiated.modesDb.flatMap((ordersDb, l) => ordersDb.map((_, index) => ({ l, m: index - l })));
  return csvOf([
    ['l', modes.map(({ l }) => l)],
    ['m', modes.map(({ m }) => m)],
    ['latchedDb', radiated.modesDb.flat()],
    ['idealDb', ideal.modesDb.flat()],
    ['wantedDb', wanted?.modesDb.flat() ?? []],
  ]);
}

export function modeMapCard(spectrum: Signal<Spectrum | undefined>): HTMLElement {
  const canvas = h('canvas', { role: 'img', 'aria-label': 'Map of the modes' });
  const plot = h('div', { class: 'plot reported' }, canvas);
  const readout = h('span', { class: 'readout' });
  let cells: Cells | undefined;

  paintOnChange(plot, [spectrum, theme], (widthPx, heightPx) => {
    const context = freshContext(canvas, widthPx, heightPx);
    plot.classList.toggle('empty', !spectrum.value);
    cells = spectrum.value && new Cells(widthPx, heightPx, shownDegree(spectrum.value));
    if (!spectrum.value || !cells) return;
    context.font = plotFont;
    context.textBaseline = 'middle';
    for (const [panel, { name, modesDb }] of panelsOf(spectrum.value).entries()) drawPanel(context, cells, panel, name, modesDb);
    drawScales(context, cells);
  });
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    const mode = cells?.modeAt(offsetX, offsetY);
    const shares = mode && spectrum.value && panelsOf(spectrum.value).map(({ modesDb }) => fixed(modesDb[mode.l]?.[mode.l + mode.m], 1));
    setText(readout, mode && shares ? `(${mode.l}, ${fixed(mode.m, 0)}): ${shares.join(' / ')}` : '');
  });
  canvas.addEventListener('pointerleave', () => setText(readout, ''));
  addCsvButton(plot, {
    title: 'Power by mode',
    sources: [spectrum],
    isReady: () => spectrum.value !== undefined,
    make: () => spectrum.value && csv(spectrum.value),
  });
  return card('Power by mode, dB', [readout], plot);
}
