// The calibration whose report is shown: solved, imported or stored.
import { api, messageOf } from '../api/client';
import type { Calibration, CalibrationRequest, ElementCalibration } from '../api/measuringTypes';
import { Signal } from '../signal';
import { underway } from './measuring';

type Recipe = CalibrationRequest | { survey: string };

export interface Solution {
  calibration: Calibration;
  /** What makes it again. A stored one has none. */
  request?: Recipe;
  /** About the beam that was on when it was applied. */
  warnings?: string[];
}

export const solution = new Signal<Solution | undefined>(undefined);
export const isSolving = new Signal(false);
export const solveFailure = new Signal<string | undefined>(undefined);

/** The service gives zeros for an element that it could not measure, and those must not pass for a perfect channel. */
export function isUnmeasured({ gainDb, phaseDeg }: ElementCalibration): boolean {
  return solution.value?.calibration.source !== 'an imported table' && [...gainDb, ...phaseDeg].every((value) => value === 0);
}

function show(make: () => Promise<Solution>): void {
  if (isSolving.value) return;
  isSolving.set(true);
  solveFailure.set(undefined);
  make()
    .then(
      (made) => solution.set(made),
      (error: unknown) => solveFailure.set(messageOf(error)),
    )
    .finally(() => isSolving.set(false));
}

function solve(request: Recipe, options: { apply?: boolean; disableDead?: boolean } = {}): Promise<Solution> {
  return 'survey' in request ? api.solveSurvey(request.survey, options) : api.calibrate({ ...request, ...options });
}

function preview(read: () => Recipe | Promise<Recipe>): void {
  // Otherwise a refusal would leave Apply standing beside some other report.
  solution.set(undefined);
  show(async () => {
    const request = await read();
    return { ...(await solve(request)), request };
  });
}

export function solveRuns(runs: string[]): void {
  preview(() => ({ runs }));
}

export function solveSurvey(survey: string): void {
  preview(() => ({ survey }));
}

export function importTable(file: File, path: CalibrationRequest['path'], frequencyHz: number | undefined): void {
  preview(async () => ({ table: await file.text(), path, frequencyHz }));
}

export function showStored(id: number): void {
  show(async () => ({ calibration: await api.calibration(id) }));
}

export function applySolution(disableDead: boolean): void {
  const request = solution.value?.request;
  if (request) show(() => solve(request, { apply: true, disableDead }));
}

// New readings put a report that has not been applied out of date.
underway.subscribe(() => {
  if ((underway.value === 'calibration' || underway.value === 'survey') && solution.value?.request) solution.set(undefined);
});
