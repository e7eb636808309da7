// The map's picture: φ across, θ down, and the colour scale beside it.
import type { Direction } from '../api/types';
import { clamp, wrapDeg } from '../math/directions';
import { freshContext, h } from '../ui/dom';
import { fixed } from '../ui/format';
import { cssColour, gainScale } from '../ui/scales';
import { plotFont, themeColour } from '../ui/theme';
import type { Shown } from './display';

/** Where directions lie on the canvas, in CSS pixels. */
export class MapArea {
  readonly left = 42;
  readonly top = 18;
  readonly width: number;
  readonly height: number;

  constructor(canvasWidthPx: number, canvasHeightPx: number) {
    this.width = canvasWidthPx - this.left - 54;
    this.height = canvasHeightPx - this.top - 24;
  }

  pointOf({ thetaDeg, phiDeg }: Direction): [x: number, y: number] {
    return [this.left + ((phiDeg === 360 ? 360 : wrapDeg(phiDeg)) / 360) * this.width, this.top + (thetaDeg / 180) * this.height];
  }

  /** Past the sides φ wraps round, so that a drag can cross 0°. */
  directionAt(x: number, y: number): Direction {
    return { thetaDeg: clamp(((y - this.top) / this.height) * 180, 0, 180), phiDeg: wrapDeg(((x - this.left) / this.width) * 360) };
  }

  contains(x: number, y: number): boolean {
    return x >= this.left && x <= this.left + this.width && y >= this.top && y <= this.top + this.height;
  }
}

const images = new WeakMap<Shown, HTMLCanvasElement>();

/** A pixel for each point of the grid, made once for each pattern. */
function imageOf(shown: Shown): HTMLCanvasElement {
  const known = images.get(shown);
  if (known) return known;
  const pixels = new ImageData(2 * shown.grid.thetaSteps + 1, shown.grid.thetaSteps + 1);
  pixels.data.fill(255);
  for (let row = 0; row < pixels.height; row++) {
    for (let column = 0; column < pixels.width; column++) {
      pixels.data.set(gainScale(shown.shareOf(shown.grid.dbiAt(row, column))), 4 * (row * pixels.width + column));
    }
  }
  const image = h('canvas');
  freshContext(image, pixels.width, pixels.height, 1).putImageData(pixels, 0, 0);
  images.set(shown, image);
  return image;
}

export function drawMap(context: CanvasRenderingContext2D, area: MapArea, shown: Shown | undefined, unit = 'dBi'): void {
  const { left, top, width, height } = area;
  context.fillStyle = themeColour('sunken');
  context.fillRect(left, top, width, height);
  if (shown) {
    // The outermost samples lie on the edges, so half of each of their pixels is outside.
    const image = imageOf(shown);
    context.drawImage(image, 0.5, 0.5, image.width - 1, image.height - 1, left, top, width, height);
  }

  const lineColour = shown ? 'rgb(255 255 255 / 16%)' : themeColour('line');
  const mark = (text: string, x: number, y: number, line: [x: number, y: number, width: number, height: number]) => {
    context.fillStyle = lineColour;
    context.fillRect(...line);
    context.fillStyle = themeColour('muted');
    context.fillText(text, x, y);
  };
  context.font = plotFont;
  context.textBaseline = 'middle';
  context.textAlign = 'center';
  for (let phiDeg = 0; phiDeg <= 360; phiDeg += width > 420 ? 45 : 90) {
    const x = Math.round(left + (phiDeg / 360) * width);
    mark(phiDeg === 0 ? 'φ 0°' : `${phiDeg}°`, x, top + height + 13, [x, top, 1, height]);
  }
  context.textAlign = 'right';
  for (let thetaDeg = 0; thetaDeg <= 180; thetaDeg += 30) {
    const y = Math.round(top + (thetaDeg / 180) * height);
    mark(thetaDeg === 0 ? 'θ 0°' : `${thetaDeg}°`, left - 7, y, [left, y, width, 1]);
  }
  if (shown) drawScale(context, left + width + 10, area, shown, unit);
}

function drawScale(context: CanvasRenderingContext2D, x: number, { top, height }: MapArea, shown: Shown, unit: string): void {
  context.textAlign = 'left';
  context.fillText(unit, x, top - 10);
  for (let levelDbi = Math.ceil(shown.bottomDbi / 10) * 10; levelDbi <= shown.topDbi; levelDbi += 10) {
    const y = Math.round(top + (1 - shown.shareOf(levelDbi)) * height);
    context.fillRect(x + 9, y, 3, 1);
    context.fillText(fixed(levelDbi, 0), x + 15, y);
  }
  const gradient = context.createLinearGradient(0, top + height, 0, top);
  for (let stop = 0; stop <= 16; stop++) gradient.addColorStop(stop / 16, cssColour(gainScale(stop / 16)));
  context.fillStyle = gradient;
  context.fillRect(x, top, 9, height);
}
