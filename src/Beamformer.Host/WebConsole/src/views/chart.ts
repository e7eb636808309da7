// A uPlot line chart in the console's colours.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { Values } from '../api/types';
import { type Source, watch } from '../signal';
import { card, freshContext, h, paintOnChange, setText } from '../ui/dom';
import { plotFont, theme, themeColour } from '../ui/theme';

export interface Line {
  name: string;
  colour: string;
  dash?: number[];
  widthPx?: number;
}

export interface ChartData {
  x: number[];
  lines: Values[];
  yRange: [min: number, max: number];
  /** Where to draw an upright line. */
  markX?: number;
}

export interface ChartOptions {
  title: string;
  lines: Line[];
  sources: Source[];
  data(): ChartData | undefined;
  xUnit: string;
  xSteps?: number[];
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

export function chartCard(options: ChartOptions): HTMLElement {
  const plot = h('div', { class: 'plot reported' });
  const readout = h('span', { class: 'readout' });
  let data: ChartData | undefined;

  const showCursor = ({ cursor: { idx } }: uPlot) => {
    const x = typeof idx === 'number' ? data?.x[idx] : undefined;
    setText(
      readout,
      data && x !== undefined
        ? options.readout(
            x,
            data.lines.map((line) => line[idx ?? 0] ?? null),
          )
        : '',
    );
    if (options.resting) options.resting.hidden = x !== undefined;
  };
  const drawMark = (self: uPlot) => {
    if (data?.markX === undefined) return;
    self.ctx.fillStyle = themeColour('muted');
    self.ctx.fillRect(Math.round(self.valToPos(data.markX, 'x', true)), self.bbox.top, 1, self.bbox.height);
  };
  const chart = new uPlot(
    {
      width: 0,
      height: 0,
      padding: [8, 28, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      scales: { x: { time: false }, y: { range: () => data?.yRange ?? [0, 1] } },
      axes: [axis(24, 44 + 4 * options.xUnit.length, options.xUnit, options.xSteps), axis(44, 22, '')],
      series: [
        {},
        ...options.lines.map((line) => ({
          stroke: () => themeColour(line.colour),
          width: line.widthPx ?? 1.75,
          dash: line.dash?.map((lengthPx) => lengthPx * devicePixelRatio),
          points: { show: () => data?.x.length === 1 },
        })),
      ],
      hooks: { setCursor: [showCursor], drawAxes: [drawMark] },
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
    chart.setData([data.x, ...data.lines]);
  });
  return card(options.title, options.resting ? [readout, options.resting] : [readout], plot);
}
