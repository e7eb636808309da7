// A chart of levels against angles, as a polar diagram: 0° is up, and angles rise clockwise.
import { radiansPerDeg } from '../math/directions';
import type { Samples } from '../math/traces';
import { freshContext, h, paintOnChange } from '../ui/dom';
import { fixed } from '../ui/format';
import { plotFont, theme, themeColour } from '../ui/theme';
import { type ChartData, chartFrame, type ChartOptions, type Line } from './chart';

class Dial {
  readonly centreX: number;
  readonly centreY: number;
  readonly radiusPx: number;

  constructor(widthPx: number, heightPx: number) {
    this.centreX = widthPx / 2;
    this.centreY = heightPx / 2;
    this.radiusPx = Math.max(1, Math.min(widthPx / 2 - 32, heightPx / 2 - 16));
  }

  /** `share` is 0 in the middle and 1 on the rim. */
  pointAt(angleDeg: number, share: number, beyondPx = 0): [x: number, y: number] {
    const reachPx = Math.max(0, share) * this.radiusPx + beyondPx;
    return [this.centreX + reachPx * Math.sin(angleDeg * radiansPerDeg), this.centreY - reachPx * Math.cos(angleDeg * radiansPerDeg)];
  }

  angleDegAt(x: number, y: number): number {
    return Math.atan2(x - this.centreX, this.centreY - y) / radiansPerDeg;
  }
}

const shareOf = (level: number, { yRange: [min, max] }: ChartData): number => (level - min) / (max - min);

/** As many as their labels have room for. */
function ringLevels(dial: Dial, { yRange: [min, max] }: ChartData): number[] {
  const step = [10, 20].find((candidate) => (candidate / (max - min)) * dial.radiusPx >= 12) ?? 40;
  const levels = [];
  for (let level = Math.floor(max / step) * step; level > min; level -= step) levels.push(level);
  return levels;
}

function drawGrid(context: CanvasRenderingContext2D, dial: Dial, data: ChartData): void {
  context.strokeStyle = themeColour('line');
  context.fillStyle = themeColour('muted');
  for (const share of [1, ...ringLevels(dial, data).map((level) => shareOf(level, data))]) {
    context.beginPath();
    context.arc(dial.centreX, dial.centreY, share * dial.radiusPx, 0, 2 * Math.PI);
    context.stroke();
  }
  for (let angleDeg = -150; angleDeg <= 180; angleDeg += 30) {
    context.beginPath();
    context.moveTo(dial.centreX, dial.centreY);
    context.lineTo(...dial.pointAt(angleDeg, 1));
    context.stroke();
    const gapPx = 8 + 12 * Math.abs(Math.sin(angleDeg * radiansPerDeg));
    if (dial.radiusPx > 60 || angleDeg % 90 === 0) context.fillText(fixed(angleDeg, 0, '°'), ...dial.pointAt(angleDeg, 1, gapPx));
  }
}

function drawLine(context: CanvasRenderingContext2D, dial: Dial, data: ChartData, line: Line, levels: Samples): void {
  const path = new Path2D();
  let isJoined = false;
  levels.forEach((level, index) => {
    if (level === undefined) return;
    if (level !== null) path[isJoined ? 'lineTo' : 'moveTo'](...dial.pointAt(data.x[index] ?? 0, shareOf(level, data)));
    isJoined = level !== null;
  });
  context.strokeStyle = themeColour(line.colour);
  context.lineWidth = line.widthPx ?? 1.75;
  context.setLineDash(line.dash ?? []);
  context.stroke(path);
}

/** Over the lines, each on a halo of the card's colour. */
function drawLevels(context: CanvasRenderingContext2D, dial: Dial, data: ChartData): void {
  context.setLineDash([]);
  context.lineWidth = 3;
  context.strokeStyle = themeColour('surface');
  for (const level of ringLevels(dial, data)) {
    const at = dial.pointAt(165, shareOf(level, data));
    context.strokeText(fixed(level, 0), ...at);
    context.fillText(fixed(level, 0), ...at);
  }
}

export function polarCard(options: ChartOptions): HTMLElement {
  const canvas = h('canvas', { role: 'img', 'aria-label': 'Polar diagram' });
  const plot = h('div', { class: 'plot polar reported' }, canvas);
  const frame = chartFrame(options, plot);
  let data: ChartData | undefined;

  paintOnChange(plot, [...options.sources, theme], (widthPx, heightPx) => {
    const context = freshContext(canvas, widthPx, heightPx);
    const dial = new Dial(widthPx, heightPx);
    const drawn = options.data();
    data = drawn;
    plot.classList.toggle('empty', !drawn);
    if (!drawn) return;
    context.font = plotFont;
    context.textAlign = 'center';
    context.textBaseline = 'middle';
    context.lineJoin = 'round';
    drawGrid(context, dial, drawn);
    options.lines.forEach((line, index) => drawLine(context, dial, drawn, line, drawn.lines[index] ?? []));
    drawLevels(context, dial, drawn);
  });
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    const angleDeg = new Dial(plot.clientWidth, plot.clientHeight).angleDegAt(offsetX, offsetY);
    const gapsDeg = data?.x.map((x) => Math.abs(x - angleDeg)) ?? [];
    frame.read(data, gapsDeg.indexOf(Math.min(...gapsDeg)));
  });
  canvas.addEventListener('pointerleave', () => frame.read());
  return frame.card;
}
