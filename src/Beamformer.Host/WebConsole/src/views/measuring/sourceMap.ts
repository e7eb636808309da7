// The whole-sphere map of what was heard, with the sources, and the editor's beams and nulls.
import type { MeasurementReport } from '../../api/measuringTypes';
import { located } from '../../control/locating';
import { finished } from '../../control/measuring';
import { csvOf, gridCsv } from '../../export/csv';
import { Grid } from '../../math/grid';
import { watch } from '../../signal';
import { card, freshContext, h, paintOnChange, setText } from '../../ui/dom';
import { frequencyText } from '../../ui/format';
import { theme } from '../../ui/theme';
import { beamMarkers } from '../beamMarkers';
import { addCsvButton } from '../csvButton';
import type { Shown } from '../display';
import { drawMap, MapArea } from '../mapDrawing';
import { nullMarkers } from '../nullMarkers';

export const locateMethodNames: Record<string, string> = {
  beamScan: 'Beam scan',
  mvdr: 'MVDR',
  music: 'MUSIC',
  leastSquares: 'Least squares',
};

/** Letters, because beams and nulls have the numbers. */
export const sourceLetter = (index: number): string => String.fromCharCode(65 + index);

const ringPx = 13;

function drawSources(context: CanvasRenderingContext2D, area: MapArea): void {
  context.font = '600 13px system-ui, sans-serif';
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  located.value?.sources.forEach((source, index) => {
    const [x, y] = area.pointOf(source);
    const letterX = x + (source.phiDeg > 330 ? -1 : 1) * (ringPx + 10);
    context.beginPath();
    context.arc(x, y, ringPx, 0, 2 * Math.PI);
    context.strokeStyle = '#111';
    context.lineWidth = 3.5;
    context.stroke();
    context.strokeText(sourceLetter(index), letterX, y);
    context.fillStyle = context.strokeStyle = '#fff';
    context.lineWidth = 1.5;
    context.stroke();
    context.fillText(sourceLetter(index), letterX, y);
  });
}

// A search's map is only a smoothing of these, so they are what is saved.
let searchReadings: NonNullable<MeasurementReport['samples']> = [];
finished.subscribe(() => (searchReadings = finished.value?.samples ?? searchReadings));

const searchCsv = (): Blob =>
  csvOf((['thetaDeg', 'phiDeg', 'powerDb'] as const).map((key) => [key, searchReadings.map((reading) => reading[key])]));

export function sourceMapCard(): HTMLElement {
  const canvas = h('canvas', { role: 'img', 'aria-label': 'Map of the sources' });
  const plot = h('div', { class: 'plot' }, canvas);
  const caption = h('span', { class: 'readout' });
  const overlays = [nullMarkers, beamMarkers];
  let shown: Shown | undefined;
  watch([located], () => {
    const result = located.value;
    const spanDb = result?.method === 'music' || result?.method === 'mvdr' ? 50 : 30;
    shown = result?.map && {
      grid: new Grid(result.map),
      topDbi: 0,
      bottomDbi: -spanDb,
      shareOf: (levelDb) => Math.max(0, 1 + levelDb / spanDb),
    };
    setText(caption, result ? `${locateMethodNames[result.method] ?? 'Search'} · ${frequencyText(result.frequencyHz)}` : '');
  });
  paintOnChange(plot, [located, theme, ...overlays.flatMap((overlay) => overlay.sources)], (widthPx, heightPx) => {
    const context = freshContext(canvas, widthPx, heightPx);
    const area = new MapArea(widthPx, heightPx);
    drawMap(context, area, shown, 'dB');
    if (!shown) return;
    for (const overlay of overlays) {
      context.save();
      overlay.draw(context, area);
      context.restore();
    }
    drawSources(context, area);
  });
  addCsvButton(plot, {
    title: 'What was heard',
    sources: [located],
    isReady: () => shown !== undefined,
    make: () => (located.value?.method === 'search' ? searchCsv() : shown && gridCsv(shown.grid, 'powerDb')),
  });
  return card('What was heard', [caption], plot);
}
