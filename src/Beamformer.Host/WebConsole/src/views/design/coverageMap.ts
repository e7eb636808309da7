// The worst directivity over the band, for each aim. Two arrays share one scale.
import type { SkyCoverage } from '../../api/design';
import type { Direction } from '../../api/types';
import { reports, sides } from '../../control/designing';
import { csvOf } from '../../export/csv';
import { clamp } from '../../math/directions';
import { card, freshContext, h, paintOnChange, setText } from '../../ui/dom';
import { directionText, fixed } from '../../ui/format';
import { cssColour, gainScale } from '../../ui/scales';
import { theme, themeColour } from '../../ui/theme';
import { addCsvButton } from '../csvButton';
import { drawMap, MapArea } from '../mapDrawing';

interface Cell extends Direction {
  worstDbi: number;
}

interface Scale {
  topDbi: number;
  spanDb: number;
}

// A narrower scale would make much of rounding noise, and a wider one would hide the differences that matter.
const leastSpanDb = 0.5;
const mostSpanDb = 20;

function cellsOf({ mapDbi, stepDeg }: SkyCoverage): Cell[] {
  return mapDbi.flatMap((levels, row) =>
    levels.flatMap((worstDbi, column) => (worstDbi === null ? [] : [{ thetaDeg: row * stepDeg, phiDeg: column * stepDeg, worstDbi }])),
  );
}

function coverageCsv(coverage: SkyCoverage): Blob {
  const cells = cellsOf(coverage);
  return csvOf((['thetaDeg', 'phiDeg', 'worstDbi'] as const).map((key) => [key, cells.map((cell) => cell[key])]));
}

function sharedScale(): Scale {
  const coverages = reports.value.map(({ assessment }) => assessment.coverage);
  const levelsDbi = coverages.flatMap((coverage) => [coverage.worstDbi, ...cellsOf(coverage).map((cell) => cell.worstDbi)]);
  const topDbi = Math.max(...levelsDbi);
  return { topDbi, spanDb: clamp(topDbi - Math.min(...levelsDbi), leastSpanDb, mostSpanDb) };
}

function drawCells(context: CanvasRenderingContext2D, area: MapArea, coverage: SkyCoverage, { topDbi, spanDb }: Scale): void {
  const widthPx = (area.width * coverage.stepDeg) / 360;
  const heightPx = (area.height * coverage.stepDeg) / 180;
  context.save();
  context.beginPath();
  context.rect(area.left, area.top, area.width, area.height);
  context.clip();
  for (const cell of cellsOf(coverage)) {
    context.fillStyle = cssColour(gainScale(1 + (cell.worstDbi - topDbi) / spanDb));
    for (const phiDeg of cell.phiDeg === 0 ? [0, 360] : [cell.phiDeg]) {
      const [x, y] = area.pointOf({ thetaDeg: cell.thetaDeg, phiDeg });
      // On whole pixels, or seams would show between the cells.
      context.fillRect(Math.floor(x - widthPx / 2), Math.floor(y - heightPx / 2), Math.ceil(widthPx) + 1, Math.ceil(heightPx) + 1);
    }
  }
  context.restore();
}

function drawWorst(context: CanvasRenderingContext2D, area: MapArea, coverage: SkyCoverage): void {
  context.beginPath();
  context.arc(...area.pointOf({ thetaDeg: coverage.worstThetaDeg, phiDeg: coverage.worstPhiDeg }), 7, 0, 2 * Math.PI);
  context.strokeStyle = '#111';
  context.lineWidth = 3.5;
  context.stroke();
  context.strokeStyle = '#fff';
  context.lineWidth = 1.5;
  context.stroke();
}

/** The pattern's own scale has a tick every 10 dB, which is more than this whole map may span. */
function drawScale(context: CanvasRenderingContext2D, { left, top, width, height }: MapArea, { topDbi, spanDb }: Scale): void {
  const x = left + width + 8;
  context.textAlign = 'left';
  context.fillStyle = themeColour('muted');
  context.fillText('dBi', x, top - 10);
  for (const share of [0, 0.2, 0.4, 0.6, 0.8, 1]) {
    context.fillText(fixed(topDbi - share * spanDb, 1), x + 13, top + share * height);
  }
  const gradient = context.createLinearGradient(0, top + height, 0, top);
  for (let stop = 0; stop <= 16; stop++) gradient.addColorStop(stop / 16, cssColour(gainScale(stop / 16)));
  context.fillStyle = gradient;
  context.fillRect(x, top, 9, height);
}

function readoutAt({ mapDbi, stepDeg }: SkyCoverage, { thetaDeg, phiDeg }: Direction): string {
  const row = Math.round(thetaDeg / stepDeg);
  const column = Math.round(phiDeg / stepDeg) % Math.round(360 / stepDeg);
  return `${directionText({ thetaDeg: row * stepDeg, phiDeg: column * stepDeg })}: ${fixed(mapDbi[row]?.[column], 2, ' dBi')}`;
}

export function coverageMapCard(index: number): HTMLElement {
  const letter = sides[index]?.letter ?? '';
  const coverage = () => reports.value[index]?.assessment.coverage;
  const canvas = h('canvas', { role: 'img', 'aria-label': `Coverage of array ${letter}` });
  const plot = h('div', { class: 'plot' }, canvas);
  const readout = h('span', { class: 'readout' });
  paintOnChange(plot, [reports, theme], (widthPx, heightPx) => {
    const context = freshContext(canvas, widthPx, heightPx);
    const area = new MapArea(widthPx, heightPx);
    const shown = coverage();
    drawMap(context, area, undefined);
    if (!shown) return;
    const scale = sharedScale();
    drawCells(context, area, shown, scale);
    drawScale(context, area, scale);
    drawWorst(context, area, shown);
  });
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    const area = new MapArea(plot.clientWidth, plot.clientHeight);
    const shown = coverage();
    setText(readout, shown && area.contains(offsetX, offsetY) ? readoutAt(shown, area.directionAt(offsetX, offsetY)) : '');
  });
  canvas.addEventListener('pointerleave', () => setText(readout, ''));
  addCsvButton(plot, {
    title: `Coverage of array ${letter}`,
    sources: [reports],
    isReady: () => coverage() !== undefined,
    make: () => {
      const shown = coverage();
      return shown && coverageCsv(shown);
    },
  });
  return card(`${letter} at its worst, by aim`, [readout], plot);
}
