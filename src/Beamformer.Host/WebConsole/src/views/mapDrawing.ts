// A map's picture, of levels or of phases, and the colour scale beside it.
import { clamp, wrapDeg } from '../math/directions';
import { fixed } from '../ui/format';
import { cssColour, gainScale, phaseScale, type Rgb, type Scale } from '../ui/scales';
import { plotFont, themeColour } from '../ui/theme';
import type { Shown } from './display';
import { MapArea } from './mapAreas';
import { drawPixels, gridPixels } from './mapImage';
import type { ShownPhase } from './phase';

export { MapArea };

/** No phase has this colour. */
const noField: Rgb = [128, 128, 128];
const fadeDb = 6;

const pictures = new WeakMap<Shown | ShownPhase, ImageData>();

/** Made once for each pattern. */
function pictureOf(shown: Shown | ShownPhase, colourAt: (row: number, column: number) => Rgb): ImageData {
  const picture = pictures.get(shown) ?? gridPixels(shown.grid.thetaSteps, colourAt);
  pictures.set(shown, picture);
  return picture;
}

export function drawMap(context: CanvasRenderingContext2D, area: MapArea, shown: Shown | undefined, unit = 'dBi'): void {
  drawGround(context, area, shown && pictureOf(shown, (row, column) => gainScale(shown.shareOf(shown.grid.dbiAt(row, column)))));
  if (!shown) return;
  const ticks: Tick[] = [];
  for (let levelDbi = Math.ceil(shown.bottomDbi / 10) * 10; levelDbi <= shown.topDbi; levelDbi += 10) {
    ticks.push({ share: shown.shareOf(levelDbi), value: levelDbi });
  }
  drawScale(context, area, gainScale, ticks, unit);
}

const colourOfPhase = (phaseDeg: number): Rgb => phaseScale(wrapDeg(phaseDeg) / 360);

/** It fades to grey towards the floor, under which the phase is that of next to nothing. */
export function drawPhaseMap(context: CanvasRenderingContext2D, area: MapArea, shown: ShownPhase): void {
  const colourAt = (row: number, column: number): Rgb => {
    const strength = clamp((shown.grid.dbiAt(row, column) - shown.floorDbi) / fadeDb, 0, 1);
    const colour = colourOfPhase(shown.phaseDegAt(row, column));
    const faded = (channel: 0 | 1 | 2) => noField[channel] + strength * (colour[channel] - noField[channel]);
    return [faded(0), faded(1), faded(2)];
  };
  drawGround(context, area, pictureOf(shown, colourAt));
  const ticks = [-180, -90, 0, 90, 180].map((phaseDeg) => ({ share: 0.5 + phaseDeg / 360, value: phaseDeg }));
  drawScale(context, area, (share) => colourOfPhase(360 * share - 180), ticks, 'phase °');
}

function drawGround(context: CanvasRenderingContext2D, area: MapArea, picture: ImageData | undefined): void {
  context.fillStyle = themeColour('sunken');
  context.fill(area.outline());
  if (picture) drawPixels(context, area, picture);

  const { lines, labels } = area.graticule();
  context.lineWidth = 1;
  context.strokeStyle = picture ? 'rgb(255 255 255 / 16%)' : themeColour('line');
  context.stroke(lines);
  context.font = plotFont;
  context.textBaseline = 'middle';
  context.strokeStyle = 'rgb(17 17 17 / 55%)';
  for (const { text, at, align, isInside } of labels) {
    const isOnColour = isInside && picture;
    context.textAlign = align;
    context.fillStyle = isOnColour ? '#fff' : themeColour('muted');
    if (isOnColour) context.strokeText(text, ...at);
    context.fillText(text, ...at);
  }
}

interface Tick {
  share: number;
  value: number;
}

function drawScale(context: CanvasRenderingContext2D, area: MapArea, scale: Scale, ticks: Tick[], unit: string): void {
  const { top, height } = area;
  const x = area.left + area.width + 10;
  context.fillStyle = themeColour('muted');
  context.textAlign = 'left';
  context.fillText(unit, x, top - 11, 42);
  for (const { share, value } of ticks) {
    const y = Math.round(top + (1 - share) * height);
    context.fillRect(x + 9, y, 3, 1);
    context.fillText(fixed(value, 0), x + 14, y, 28);
  }
  const gradient = context.createLinearGradient(0, top + height, 0, top);
  for (let stop = 0; stop <= 16; stop++) gradient.addColorStop(stop / 16, cssColour(scale(stop / 16)));
  context.fillStyle = gradient;
  context.fillRect(x, top, 9, height);
}
