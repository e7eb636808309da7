// Each keep-out zone on the map: hatched, outlined, and labelled with its limit and the present margin.
import { array, pattern } from '../api/store';
import type { Mounting } from '../api/types';
import { refusal } from '../control/commander';
import { insideOf, type Zone } from '../math/zones';
import { clamp } from '../math/directions';
import { fixed } from '../ui/format';
import type { MapOverlay } from './map';
import type { MapArea, Point } from './mapAreas';
import { levelIn, limitText, refusingZone, zones } from './zoneFigures';

const shade = 'rgb(17 17 17 / 78%)';
const ink = '#ffc247';
const refusingInk = '#ff7a82';
const hatchPitchPx = 10;
const hatchStepPx = 2;
const labelHeightPx = 16;

interface Drawing {
  hatch: Path2D;
  edge: Path2D;
  /** The middle of its label, if the map shows any of the zone. */
  labelAt: Point | undefined;
}

/** Marches along each slanting line, which needs no care for poles, seams or the projection. */
function hatchOf(zone: Zone, area: MapArea, mounting: Mounting): { hatch: Path2D; points: Point[] } {
  const isInside = insideOf(zone, mounting);
  const hatch = new Path2D();
  const points: Point[] = [];
  for (let startX = area.left - area.height; startX < area.left + area.width; startX += hatchPitchPx) {
    let wasInside = false;
    for (let downPx = 0; downPx <= area.height; downPx += hatchStepPx) {
      const point: Point = [startX + downPx, area.top + downPx];
      const inside = area.contains(...point) && isInside(area.directionAt(...point));
      if (inside) {
        if (wasInside) hatch.lineTo(...point);
        else hatch.moveTo(...point);
        points.push(point);
      }
      wasInside = inside;
    }
  }
  return { hatch, points };
}

function edgeOf({ outline }: Zone, area: MapArea): Path2D {
  const edge = new Path2D();
  const points = [...outline, ...outline.slice(0, 1)].map((direction) => area.pointOf(direction));
  points.forEach(([x, y], index) => {
    const [lastX, lastY] = points[index - 1] ?? [x, y];
    const wrapPx = area.wrapPx(x - lastX);
    // A step this long passes the nadir of the sky view, far outside its rim.
    if (!area.contains(x, y) && !area.contains(lastX, lastY) && Math.hypot(x - lastX, y - lastY) > area.height / 4) edge.moveTo(x, y);
    edge.lineTo(x - wrapPx, y);
    if (wrapPx === 0) return;
    edge.moveTo(lastX + wrapPx, lastY);
    edge.lineTo(x, y);
  });
  return edge;
}

/** In a large zone near its bottom, and just under a small one, which the label would hide. */
function labelPlace(points: Point[], area: MapArea): Point | undefined {
  const lowestY = points.reduce((lowest, [, y]) => Math.max(lowest, y), 0);
  const bottom = points.filter(([, y]) => y >= lowestY - hatchStepPx);
  const middle = bottom[Math.floor(bottom.length / 2)];
  return middle && [middle[0], Math.min(lowestY + labelHeightPx, area.top + area.height - labelHeightPx / 2 - 2)];
}

let last: { area: MapArea; drawings: WeakMap<Zone, Drawing> } | undefined;

/** Worked out once for each shape of the map. */
function drawingOf(zone: Zone, area: MapArea, mounting: Mounting): Drawing {
  if (last?.area !== area) last = { area, drawings: new WeakMap() };
  const known = last.drawings.get(zone);
  if (known) return known;
  const { hatch, points } = hatchOf(zone, area, mounting);
  const edge = edgeOf(zone, area);
  // A narrow cone may lie between the hatching's lines.
  const centre = area.pointOf(zone.centre);
  const shown = points.length === 0 && area.contains(...centre) ? [centre] : points;
  const drawing = { hatch, edge, labelAt: labelPlace(shown, area) };
  last.drawings.set(zone, drawing);
  return drawing;
}

function drawShape(context: CanvasRenderingContext2D, area: MapArea, { hatch, edge }: Drawing, colour: string): void {
  const stroke = (path: Path2D, style: string, widthPx: number) => {
    context.strokeStyle = style;
    context.lineWidth = widthPx;
    context.stroke(path);
  };
  context.save();
  context.clip(area.outline());
  context.globalAlpha = 0.55;
  stroke(hatch, colour, 1);
  context.globalAlpha = 1;
  stroke(edge, shade, 4);
  stroke(edge, colour, 2);
  context.restore();
}

/** Moves up until it is clear of those that are taken, and joins them. */
function drawLabel(context: CanvasRenderingContext2D, area: MapArea, text: string, [x, y]: Point, colour: string, taken: DOMRect[]): void {
  const widthPx = context.measureText(text).width + 8;
  const left = clamp(x - widthPx / 2, area.left, Math.max(area.left, area.left + area.width - widthPx));
  const box = new DOMRect(left, y - labelHeightPx / 2, widthPx, labelHeightPx);
  const overlaps = (other: DOMRect) => other.left < box.right && box.left < other.right && other.top < box.bottom && box.top < other.bottom;
  while (taken.some(overlaps)) box.y -= labelHeightPx + 2;
  taken.push(box);
  context.fillStyle = shade;
  context.beginPath();
  context.roundRect(box.x, box.y, box.width, box.height, 4);
  context.fill();
  context.fillStyle = colour;
  context.fillText(text, box.x + 4, box.y + labelHeightPx / 2 + 0.5);
}

function labelOf(zone: Zone): string {
  const level = levelIn(zone);
  return `${zone.name} ${limitText(zone)}${level ? `, margin ${fixed(level.marginDb, 1, ' dB')}` : ''}`;
}

export const zoneOverlay: MapOverlay = {
  sources: [array, pattern, refusal],

  draw(context, area) {
    const mounting = array.value?.mounting;
    if (!mounting) return;
    const refusing = refusingZone();
    const drawn = zones().map((zone) => ({
      zone,
      drawing: drawingOf(zone, area, mounting),
      colour: zone === refusing ? refusingInk : ink,
    }));
    for (const { drawing, colour } of drawn) drawShape(context, area, drawing, colour);

    context.font = '600 10px system-ui, sans-serif';
    context.textAlign = 'left';
    context.textBaseline = 'middle';
    const corner: Point = [area.left, area.top + area.height - labelHeightPx / 2];
    const taken: DOMRect[] = [];
    for (const { zone, drawing, colour } of drawn) drawLabel(context, area, labelOf(zone), drawing.labelAt ?? corner, colour, taken);
  },
};
