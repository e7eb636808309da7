// What is to be measured for a calibration, and how far the stored runs have got with it.
import type { CalibrationSettings, RunJob, Run } from '../api/measuringTypes';
import type { Direction } from '../api/types';
import { angleBetweenDeg } from '../math/directions';
import { Signal } from '../signal';
import { readStored, storedRuns, suggested } from './calibrationStore';
import { draft } from './draft';
import { measure } from './measuring';

export interface Plan extends Omit<CalibrationSettings, 'probe'> {
  method: NonNullable<CalibrationSettings['method']>;
  path: NonNullable<CalibrationSettings['path']>;
  distanceM?: number;
}

export interface Step {
  at: Direction;
  /** The newest at this position with the plan's settings. */
  run?: Run;
}

/** With no frequencies, it takes the editor's. */
export const plan = new Signal<Plan>({ frequenciesHz: [], method: 'coherent', path: 'transmit', attenuationCode: 0 });
export const addedPositions = new Signal<Direction[]>([]);

let isChosen = false;

export function editPlan(change: Partial<Plan>): void {
  isChosen = true;
  plan.set({ ...plan.value, ...change });
}

export function adoptSettings({
  settings: { probe, frequenciesHz, method = 'coherent', path = 'transmit', attenuationCode, polarization },
}: Run): void {
  editPlan({ frequenciesHz, method, path, attenuationCode, polarization, distanceM: probe.distanceM });
}

export function addPosition(at: Direction): void {
  addedPositions.set([...addedPositions.value, at]);
}

export function plannedFrequenciesHz(): number[] {
  return plan.value.frequenciesHz.length > 0 || !draft.value ? plan.value.frequenciesHz : [draft.value.frequencyHz];
}

export const newestRuns = (): Run[] => (storedRuns.value?.runs ?? []).toSorted((a, b) => b.id.localeCompare(a.id));

export const isComplete = (run: Run | undefined): boolean => run !== undefined && run.done === run.total;

export function steps(): Step[] {
  const runs = newestRuns().filter((run) => keyOf(run.settings) === keyOf(settingsAt(run.settings.probe)));
  return [...suggested.value, ...addedPositions.value, ...runs.map((run) => run.settings.probe).reverse()]
    .filter((at, index, all) => all.findIndex((other) => isSamePlace(at, other)) === index)
    .map((at) => ({ at, run: runs.find((run) => isSamePlace(at, run.settings.probe)) }));
}

/** Resumes a step that is unfinished, unless `afresh`. */
export function measureSteps(chosen: Step[], afresh = false): void {
  const jobs = chosen.map(({ at, run }): RunJob =>
    run && !isComplete(run) && !afresh ? { resume: { id: run.id } } : { calibration: settingsAt(at) },
  );
  // From here on, tuning the editor must not make the runs look like another plan's.
  editPlan({ frequenciesHz: plannedFrequenciesHz() });
  const [first] = jobs;
  void measure('calibration', first && jobs.length === 1 ? first : { sequence: jobs }, readStored);
}

export const isSamePlace = (first: Direction, second: Direction): boolean => angleBetweenDeg(first, second) < 0.01;

function settingsAt({ thetaDeg, phiDeg }: Direction): CalibrationSettings {
  const { distanceM, ...settings } = plan.value;
  return { ...settings, frequenciesHz: plannedFrequenciesHz(), probe: { thetaDeg, phiDeg, distanceM } };
}

function keyOf({ probe, frequenciesHz, method, path, attenuationCode, polarization = 'theta' }: CalibrationSettings): string {
  return JSON.stringify([probe.distanceM, frequenciesHz, method, path, attenuationCode, polarization]);
}

// After a reload, carry on with whatever was measured last.
storedRuns.subscribe(() => {
  const [newest] = newestRuns();
  if (newest && !isChosen) adoptSettings(newest);
});
