// Turns a colour for each point of the sphere's grid into a map's picture.
import { freshContext, h } from '../ui/dom';
import type { Rgb } from '../ui/scales';
import { BearingArea, type MapArea } from './mapAreas';

/** A turned map is resampled this coarsely, which keeps a drag quick. The browser smooths it. */
const samplePx = 1.5;

/** A pixel for each point of the grid, with φ = 360° too. */
export function gridPixels(thetaSteps: number, colourAt: (row: number, column: number) => Rgb): ImageData {
  const pixels = new ImageData(2 * thetaSteps + 1, thetaSteps + 1);
  pixels.data.fill(255);
  for (let row = 0; row < pixels.height; row++) {
    for (let column = 0; column < pixels.width; column++) pixels.data.set(colourAt(row, column), 4 * (row * pixels.width + column));
  }
  return pixels;
}

interface Samples {
  columns: number;
  rows: number;
  /** θ and φ of each sample in turn, as shares of their ranges. */
  shares: Float32Array;
}

const samplesByArea = new WeakMap<MapArea, Samples>();

function samplesOf(area: MapArea): Samples {
  const known = samplesByArea.get(area);
  if (known) return known;
  const columns = Math.max(1, Math.ceil(area.width / samplePx));
  const rows = Math.max(1, Math.ceil(area.height / samplePx));
  const shares = new Float32Array(2 * rows * columns);
  for (let index = 0; index < rows * columns; index++) {
    const x = area.left + (((index % columns) + 0.5) / columns) * area.width;
    const y = area.top + ((Math.floor(index / columns) + 0.5) / rows) * area.height;
    const { thetaDeg, phiDeg } = area.directionAt(x, y);
    shares.set([thetaDeg / 180, phiDeg / 360], 2 * index);
  }
  const samples = { columns, rows, shares };
  samplesByArea.set(area, samples);
  return samples;
}

function resampled({ data, width, height }: ImageData, { columns, rows, shares }: Samples): ImageData {
  const pixels = new ImageData(columns, rows);
  const between = (at: number, share: number) => (data[at] ?? 0) * (1 - share) + (data[at + 4] ?? 0) * share;
  for (let index = 0; index < rows * columns; index++) {
    const y = (shares[2 * index] ?? 0) * (height - 1);
    const x = (shares[2 * index + 1] ?? 0) * (width - 1);
    const row = Math.min(Math.floor(y), height - 2);
    const column = Math.min(Math.floor(x), width - 2);
    for (let channel = 0; channel < 4; channel++) {
      const above = 4 * (row * width + column) + channel;
      pixels.data[4 * index + channel] = between(above, x - column) * (row + 1 - y) + between(above + 4 * width, x - column) * (y - row);
    }
  }
  return pixels;
}

const scratch = h('canvas');

export function drawPixels(context: CanvasRenderingContext2D, area: MapArea, grid: ImageData): void {
  const isTurned = area instanceof BearingArea;
  const pixels = isTurned ? resampled(grid, samplesOf(area)) : grid;
  freshContext(scratch, pixels.width, pixels.height, 1).putImageData(pixels, 0, 0);
  // The grid's outermost points lie on the edges, so half of each of their pixels is outside.
  const inset = isTurned ? 0 : 0.5;
  context.save();
  context.clip(area.outline());
  context.drawImage(
    scratch,
    inset,
    inset,
    pixels.width - 2 * inset,
    pixels.height - 2 * inset,
    area.left,
    area.top,
    area.width,
    area.height,
  );
  context.restore();
}
