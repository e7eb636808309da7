// A crossed ring on the map for each null of the draft, and a crossed square for each standing one, with its sector and its depth.
import { emulated } from '../api/emulated';
import { array, pattern, standing } from '../api/store';
import type { Direction, PatternNull } from '../api/types';
import { draft } from '../control/draft';
import { followPointer } from '../control/gestures';
import { addNull, depthsOf, editNull, nulls, placesNulls, selectedNullIndex } from '../control/nulls';
import { type Depths, depthsOfStanding, standingNulls } from '../control/standingNulls';
import { directionOf, pointed } from '../math/beams';
import { circleAbout } from '../math/directions';
import { fixed } from '../ui/format';
import type { MapOverlay } from './map';
import { distancePx, isOnMap, type MapArea } from './mapAreas';

const radiusPx = 6;
const reachPx = 12;
const shade = 'rgb(17 17 17 / 78%)';
const standingColour = '#ffd27a';

function centresOf(list: PatternNull[]): Direction[] {
  const mounting = array.value?.mounting;
  return mounting ? list.map((wanted) => directionOf(wanted, mounting)) : [];
}

/** The index of the nearest marker within this distance, or −1. */
function nearest(centres: Direction[], event: PointerEvent, area: MapArea, withinPx: number): number {
  const distancesPx = centres.map((centre) => distancePx(area, centre, event));
  const nearestPx = Math.min(...distancesPx);
  return nearestPx <= withinPx ? distancesPx.indexOf(nearestPx) : -1;
}

function labelOf(name: string, { latched, trueDepthDb }: Depths): string {
  if (!latched) return name;
  const predicted = `${name} ${fixed(latched.depthDb, 0, ' dB')}`;
  return trueDepthDb === undefined ? predicted : `${predicted}, emulated ${fixed(trueDepthDb, 0)}`;
}

/** Light on dark, so that it shows on every colour of the map, and on an empty one in either theme. */
function outline(context: CanvasRenderingContext2D, colour: string): void {
  context.strokeStyle = shade;
  context.lineWidth = 3.5;
  context.stroke();
  context.strokeStyle = colour;
  context.lineWidth = 1.5;
  context.stroke();
}

function drawSector(context: CanvasRenderingContext2D, area: MapArea, centre: Direction, widthDeg: number, colour: string): void {
  context.save();
  context.clip(area.outline());
  context.beginPath();
  const points = circleAbout(centre, widthDeg / 2, 180).map((direction) => area.pointOf(direction));
  points.forEach(([x, y], index) => {
    const [lastX, lastY] = points[index - 1] ?? [x, y];
    // A piece that crosses 0° leaves by one side and comes back by the other.
    const wrapPx = area.wrapPx(x - lastX);
    context.lineTo(x - wrapPx, y);
    if (wrapPx === 0) return;
    context.moveTo(lastX + wrapPx, lastY);
    context.lineTo(x, y);
  });
  outline(context, colour);
  context.restore();
}

function drawMarker(
  context: CanvasRenderingContext2D,
  area: MapArea,
  centre: Direction,
  label: string,
  colour: string,
  shape: 'ring' | 'square',
): void {
  const [x, y] = area.pointOf(centre);
  const armPx = shape === 'ring' ? radiusPx * Math.SQRT1_2 : radiusPx - 1;
  context.beginPath();
  if (shape === 'ring') context.arc(x, y, radiusPx, 0, 2 * Math.PI);
  else context.rect(x - armPx, y - armPx, 2 * armPx, 2 * armPx);
  for (const side of [-armPx, armPx]) {
    context.moveTo(x - armPx, y - side);
    context.lineTo(x + armPx, y + side);
  }
  outline(context, colour);

  const widthPx = context.measureText(label).width + 8;
  const fitsRight = x + reachPx + widthPx <= area.left + area.width;
  const fitsLeft = x - reachPx - widthPx >= 0;
  const left = fitsRight || !fitsLeft ? x + reachPx : x - reachPx - widthPx;
  context.fillStyle = shade;
  context.beginPath();
  context.roundRect(left, y - 8, widthPx, 16, 4);
  context.fill();
  context.fillStyle = colour;
  context.fillText(label, left + 4, y + 0.5);
}

export const nullMarkers: MapOverlay = {
  sources: [draft, selectedNullIndex, array, pattern, emulated, standing],

  draw(context, area) {
    context.font = '600 10px system-ui, sans-serif';
    context.textAlign = 'left';
    context.textBaseline = 'middle';
    centresOf(standingNulls()).forEach((centre, index) => {
      const kept = standingNulls()[index] ?? {};
      const label = labelOf(kept.standing ?? '', depthsOfStanding(kept));
      if (kept.widthDeg) drawSector(context, area, centre, kept.widthDeg, standingColour);
      if (isOnMap(area, centre)) drawMarker(context, area, centre, label, standingColour, 'square');
    });
    centresOf(nulls()).forEach((centre, index) => {
      const colour = index === selectedNullIndex.value ? '#fff' : '#ffb3b8';
      const widthDeg = nulls()[index]?.widthDeg;
      if (widthDeg) drawSector(context, area, centre, widthDeg, colour);
      if (isOnMap(area, centre)) drawMarker(context, area, centre, labelOf(`N${index + 1}`, depthsOf(index)), colour, 'ring');
    });
  },

  press(press, area, surface) {
    const mounting = array.value?.mounting;
    if (!mounting) return false;
    const pressed = nearest(centresOf(nulls()), press, area, reachPx);
    if (pressed >= 0) selectedNullIndex.set(pressed);
    else if (placesNulls.value || press.shiftKey) addNull(area.stated(area.pointedAt(press)));
    else return false;
    followPointer(surface, press, (event) => editNull((wanted) => pointed(wanted, area.pointedAt(event), mounting)));
    return true;
  },

  // A deep null is far narrower than a pixel.
  markerAt(event, area) {
    const centres = centresOf([...nulls(), ...standingNulls()]);
    return centres[nearest(centres, event, area, radiusPx)];
  },
};
