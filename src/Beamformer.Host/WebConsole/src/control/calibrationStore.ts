// The stored runs and calibrations, and the positions that the service suggests.
import { api, messageOf } from '../api/client';
import type { CalibrationList, ProbePosition, RunList } from '../api/measuringTypes';
import { array, connection, measurement, status } from '../api/store';
import { Signal, watch } from '../signal';

export const storedRuns = new Signal<RunList | undefined>(undefined);
export const calibrations = new Signal<CalibrationList | undefined>(undefined);
export const suggested = new Signal<ProbePosition[]>([]);
export const storeFailure = new Signal<string | undefined>(undefined);

let asked = 0;
let shown = 0;

export async function readStored(): Promise<void> {
  const turn = ++asked;
  try {
    const [runs, list, { positions }] = await Promise.all([api.runs(), api.calibrations(), api.probePositions()]);
    if (turn < shown) return;
    shown = turn;
    suggested.setIfDifferent(positions);
    storedRuns.setIfDifferent(runs);
    calibrations.setIfDifferent(list);
    storeFailure.set(undefined);
  } catch (error) {
    if (turn === asked) storeFailure.set(`What is stored could not be read. ${messageOf(error)}`);
  }
}

export function changeStored(request: Promise<unknown>): void {
  storeFailure.set(undefined);
  request.then(readStored, (error: unknown) => storeFailure.set(messageOf(error)));
}

/** Reading every run is work for the service, so it is done only while someone looks. */
export function followStored(isInSight: Signal<boolean>): void {
  const revision = new Signal('');
  revision.subscribe(() => {
    if (revision.value) void readStored();
  });
  watch([isInSight, connection, measurement, status, array], () => {
    // A run's file is sure to exist only once it has a reading.
    const { run, running, done = 0 } = measurement.value ?? {};
    const facts = [run, running, done > 0, status.value?.calibration?.id, array.value?.disabled];
    revision.set(isInSight.value && connection.value === 'open' ? JSON.stringify(facts) : '');
  });
}
