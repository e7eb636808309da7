// A numbered ring on the map for each beam of the draft. Pressing a ring selects its beam, and a blanked one is struck through.
import { array, status } from '../api/store';
import type { Direction } from '../api/types';
import { live } from '../control/commander';
import { draft, selectedIndex } from '../control/draft';
import { directionOf } from '../math/beams';
import type { MapOverlay } from './map';
import { distancePx, isOnMap } from './mapAreas';

const radiusPx = 9;
const reachPx = 16;

function aims(): Direction[] {
  const mounting = array.value?.mounting;
  return mounting && draft.value ? draft.value.beams.map((beam) => directionOf(beam, mounting)) : [];
}

export const beamMarkers: MapOverlay = {
  sources: [draft, selectedIndex, array, live, status],

  draw(context, area) {
    context.font = '600 11px system-ui, sans-serif';
    context.textAlign = 'center';
    context.textBaseline = 'middle';
    context.lineWidth = 1.5;
    const blanked = status.value?.blanked?.map(({ beam }) => beam) ?? [];
    aims().forEach((aim, index) => {
      if (!isOnMap(area, aim)) return;
      const isBlanked = blanked.includes(index + 1);
      context.globalAlpha = live.value && !isBlanked ? 1 : 0.55;
      const [x, y] = area.pointOf(aim);
      const [fill, ink] = index === selectedIndex.value ? ['#fff', '#111'] : ['#111', '#fff'];
      context.beginPath();
      context.arc(x, y, radiusPx, 0, 2 * Math.PI);
      context.fillStyle = fill;
      context.fill();
      context.fillStyle = context.strokeStyle = ink;
      if (isBlanked) {
        context.moveTo(x - radiusPx, y + radiusPx);
        context.lineTo(x + radiusPx, y - radiusPx);
      }
      context.stroke();
      context.fillText(String(index + 1), x, y + 0.5);
    });
  },

  press(press, area) {
    const near = aims().map((aim) => distancePx(area, aim, press) <= reachPx);
    if (near.includes(true) && !near[selectedIndex.value]) selectedIndex.set(near.indexOf(true));
    return false;
  },
};
