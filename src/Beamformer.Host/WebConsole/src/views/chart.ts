// A uPlot line chart in the console's colours.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { Values } from '../api/types';
import { type Column, csvOf, headingOf } from '../export/csv';
import { drawnPhasesDeg, type Samples, valueNear } from '../math/traces';
import { type Source, watch } from '../signal';
import { card, freshContext, h, paintOnChange, setText } from '../ui/dom';
import { plotFont, theme, themeColour } from '../ui/theme';
import { addCsvButton } from './csvButton';

export interface Line {
  name: string;
  colour: string;
  dash?: number[];
  widthPx?: number;
}

export interface ChartData {
  x: number[];
  lines: Samples[];
  yRange: [min: number, max: number];
  /** Where to draw an upright line. */
  markX?: number;
  /** A stretch of x to shade. */
  shadeX?: [from: number, to: number];
}

export interface ChartOptions {
  /** A unit after its last comma, as in "Level, dB", ends the headings of the CSV. */
  title: string;
  lines: Line[];
  sources: Source[];
  data(): ChartData | undefined;
  xUnit: string;
  xSteps?: number[];
  ySteps?: number[];
  /** What the first column of the CSV holds, without its unit. */
  xName?: string;
  /** Names the CSV, where the title would not tell it from another. */
  csvTitle?: string;
  /** The lines are phases within one turn, so they are not joined across its ends. */
  wraps?: boolean;
  /** The text for the values under the cursor. */
  readout(x: number, values: Values): string;
  /** What the header shows while there is no cursor. */
  resting?: HTMLElement;
}

export function legend(lines: Line[]): HTMLElement {
  return h(
    'div',
    { class: 'legend' },
    ...lines.map((line) => {
      // A canvas, so that the exported picture has it too.
      const swatch = h('canvas');
      watch([theme], () => {
        const context = freshContext(swatch, 20, 8);
        context.strokeStyle = themeColour(line.colour);
        context.lineWidth = 2;
        context.setLineDash(line.dash ?? []);
        context.stroke(new Path2D('M0 4H20'));
      });
      return h('span', {}, swatch, line.name);
    }),
  );
}

function axis(sizePx: number, spacePx: number, unit: string, incrs?: number[]): uPlot.Axis {
  return {
    size: sizePx,
    space: spacePx,
    gap: 4,
    font: plotFont,
    stroke: () => themeColour('muted'),
    grid: { stroke: () => themeColour('line'), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => String(Number(tick.toPrecision(8))).replace('-', '−') + unit),
    ...(incrs && { incrs }),
  };
}

/** uPlot draws through a gap and then clips it, which would leave slivers of a steep line. */
const widenedGaps: uPlot.Series.GapsRefiner = (_chart, _series, _first, _last, gaps) =>
  gaps.map(([fromPx, toPx]) => [fromPx - 2 * devicePixelRatio, toPx + 2 * devicePixelRatio]);

function chartCsv({ title, lines, xName, xUnit }: ChartOptions, data: ChartData): Blob {
  const unit = /,([^,]*)$/.exec(title)?.[1];
  const usualXName = xUnit.endsWith('Hz') ? 'frequency' : xUnit === '°' ? 'angle' : 'x';
  const columns = lines.map((line, index): Column => [headingOf(line.name, unit), data.lines[index] ?? []]);
  const filled = columns.filter(([, cells]) => cells.some((cell) => typeof cell === 'number'));
  return csvOf([[headingOf(xName ?? usualXName, xUnit), data.x], ...filled]);
}

/** What every kind of chart has around its plot: the card, the CSV, and the readout of the point under the cursor. */
export function chartFrame(options: ChartOptions, plot: HTMLElement): { card: HTMLElement; read(data?: ChartData, index?: number): void } {
  const readout = h('span', { class: 'readout' });
  plot.classList.add('chart');
  addCsvButton(plot, {
    title: options.csvTitle ?? options.title,
    sources: options.sources,
    isReady: () => options.data() !== undefined,
    make() {
      const data = options.data();
      return data && chartCsv(options, data);
    },
  });
  return {
    card: card(options.title, options.resting ? [readout, options.resting] : [readout], plot),
    read(data, index = -1) {
      const x = data?.x[index];
      const values = data?.lines.map((line) => valueNear(line, index)) ?? [];
      setText(readout, x === undefined ? '' : options.readout(x, values));
      if (options.resting) options.resting.hidden = x !== undefined;
    },
  };
}

export function chartCard(options: ChartOptions): HTMLElement {
  const plot = h('div', { class: 'plot reported' });
  const frame = chartFrame(options, plot);
  let data: ChartData | undefined;

  const showCursor = ({ cursor }: uPlot) => frame.read(data, cursor.idx ?? undefined);
  const drawMark = (self: uPlot) => {
    if (data?.markX === undefined) return;
    self.ctx.fillStyle = themeColour('muted');
    self.ctx.fillRect(Math.round(self.valToPos(data.markX, 'x', true)), self.bbox.top, 1, self.bbox.height);
  };
  const drawShade = (self: uPlot) => {
    if (!data?.shadeX) return;
    const left = self.valToPos(data.shadeX[0], 'x', true);
    self.ctx.fillStyle = themeColour('accent-wash');
    self.ctx.fillRect(left - 1, self.bbox.top, self.valToPos(data.shadeX[1], 'x', true) - left + 2, self.bbox.height);
  };
  const chart = new uPlot(
    {
      width: 0,
      height: 0,
      padding: [8, 28, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      scales: { x: { time: false }, y: { range: () => data?.yRange ?? [0, 1] } },
      axes: [axis(24, 44 + 4 * options.xUnit.length, options.xUnit, options.xSteps), axis(44, 22, '', options.ySteps)],
      series: [
        {},
        ...options.lines.map((line) => ({
          stroke: () => themeColour(line.colour),
          width: line.widthPx ?? 1.75,
          dash: line.dash?.map((lengthPx) => lengthPx * devicePixelRatio),
          points: { show: () => data?.x.length === 1 },
          ...(options.wraps && { gaps: widenedGaps }),
        })),
      ],
      hooks: { setCursor: [showCursor], drawClear: [drawShade], drawAxes: [drawMark] },
    },
    [[], ...options.lines.map(() => [])],
    plot,
  );

  paintOnChange(plot, [...options.sources, theme], (width, height) => {
    data = options.data();
    chart.root.hidden = !data;
    plot.classList.toggle('empty', !data);
    if (!data) return;
    if (chart.width !== width || chart.height !== height) chart.setSize({ width, height });
    chart.setData([data.x, ...(options.wraps ? data.lines.map(drawnPhasesDeg) : data.lines)]);
  });
  return frame.card;
}
