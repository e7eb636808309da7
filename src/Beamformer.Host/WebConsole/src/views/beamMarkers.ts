// A numbered ring on the map for each beam of the draft. Pressing a ring selects its beam.
import { array } from '../api/store';
import { live } from '../control/commander';
import { draft, selectedIndex } from '../control/draft';
import { directionOf } from '../math/beams';
import type { MapOverlay } from './map';
import type { MapArea } from './mapDrawing';

const radiusPx = 9;
const reachPx = 16;

function points(area: MapArea): [x: number, y: number][] {
  const mounting = array.value?.mounting;
  return mounting && draft.value ? draft.value.beams.map((beam) => area.pointOf(directionOf(beam, mounting))) : [];
}

export const beamMarkers: MapOverlay = {
  sources: [draft, selectedIndex, array, live],

  draw(context, area) {
    context.font = '600 11px system-ui, sans-serif';
    context.textAlign = 'center';
    context.textBaseline = 'middle';
    context.lineWidth = 1.5;
    context.globalAlpha = live.value ? 1 : 0.55;
    points(area).forEach(([x, y], index) => {
      const [fill, ink] = index === selectedIndex.value ? ['#fff', '#111'] : ['#111', '#fff'];
      context.beginPath();
      context.arc(x, y, radiusPx, 0, 2 * Math.PI);
      context.fillStyle = fill;
      context.fill();
      context.fillStyle = context.strokeStyle = ink;
      context.stroke();
      context.fillText(String(index + 1), x, y + 0.5);
    });
  },

  press({ offsetX: x, offsetY: y }, area) {
    const near = points(area).map(([markerX, markerY]) => Math.hypot(markerX - x, markerY - y) <= reachPx);
    if (near.includes(true) && !near[selectedIndex.value]) selectedIndex.set(near.indexOf(true));
    return false;
  },
};
