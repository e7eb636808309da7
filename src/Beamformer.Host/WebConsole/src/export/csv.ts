// Tables for spreadsheets and scripts. Headings are in camelCase and end in their unit, as the service's do.
import type { Grid } from '../math/grid';

export type Cell = number | string | null | undefined;
export type Column = [heading: string, cells: readonly Cell[]];

const spelledOut: Record<string, string | undefined> = {
  '°': 'deg',
  '%': 'percent',
  θ: 'theta',
  φ: 'phi',
  λ: 'lambda',
  '−': 'minus',
  '/': 'over',
};
const unitSuffixes: Record<string, string | undefined> = { Hz: 'Hz', kHz: 'KHz', MHz: 'MHz', GHz: 'GHz', µs: 'Us' };

function wordsOf(text: string): string[] {
  const plain = text.normalize('NFKD').replace(/[°%θφλ−/]/g, (sign) => ` ${spelledOut[sign] ?? ''} `);
  return plain.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** "Weights held" in "dB" is weightsHeldDb. */
export function headingOf(name: string, unit = ''): string {
  const suffix = unitSuffixes[unit.trim()];
  const words = [...wordsOf(name), ...(suffix ? [suffix] : wordsOf(unit))];
  return words.map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join('');
}

export const fileNameOf = (title: string): string => `${wordsOf(title).join('-')}.csv`;

function textOf(cell: Cell): string {
  if (typeof cell === 'string') return /[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  // Twelve digits drop the noise of a change of unit.
  return typeof cell === 'number' && Number.isFinite(cell) ? String(Number(cell.toPrecision(12))) : '';
}

/** A missing value is an empty cell. */
export function csvOf(columns: Column[]): Blob {
  const rows = (columns[0]?.[1] ?? []).map((_, row) => columns.map(([, cells]) => cells[row]));
  const lines = [columns.map(([heading]) => heading), ...rows].map((row) => `${row.map(textOf).join(',')}\n`);
  return new Blob([lines.join('')], { type: 'text/csv' });
}

/** A whole-sphere map, with a row for each point. */
export function gridCsv(grid: Grid, heading: string): Blob {
  const columns = 2 * grid.thetaSteps;
  const stepDeg = 180 / grid.thetaSteps;
  const points = Array.from({ length: (grid.thetaSteps + 1) * columns }, (_, index) => ({
    row: Math.floor(index / columns),
    column: index % columns,
  }));
  return csvOf([
    ['thetaDeg', points.map(({ row }) => row * stepDeg)],
    ['phiDeg', points.map(({ column }) => column * stepDeg)],
    [heading, points.map(({ row, column }) => grid.dbiAt(row, column))],
  ]);
}
