// The stored runs, surveys and calibrations, and the positions that the service suggests.
import { api, messageOf } from '../api/client';
import type { CalibrationList, ProbePosition, RunList } from '../api/measuringTypes';
import { array, connection, measurement, status } from '../api/store';
import type { Schemas } from '../api/types';
import { Signal, watch } from '../signal';
import { positioner } from './instrument';

export const storedRuns = new Signal<RunList | undefined>(undefined);
export const storedSurveys = new Signal<Schemas['SurveyList'] | undefined>(undefined);
export const calibrations = new Signal<CalibrationList | undefined>(undefined);
export const suggested = new Signal<ProbePosition[]>([]);
export const suggestionFailure = new Signal<string | undefined>(undefined);
export const storeFailure = new Signal<string | undefined>(undefined);

let asked = 0;
let shown = 0;

export async function readStored(): Promise<void> {
  const turn = ++asked;
  try {
    const [runs, surveys, list] = await Promise.all([api.runs(), api.surveys(), api.calibrations()]);
    if (turn < shown) return;
    shown = turn;
    storedRuns.setIfDifferent(runs);
    storedSurveys.setIfDifferent(surveys);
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

/** Asks a positioner for its limits, so it is done only when the answer may have changed. */
export function followSuggestions(isInSight: Signal<boolean>): void {
  const revision = new Signal('');
  revision.subscribe(() => {
    const askedFor = revision.value;
    if (!askedFor) return;
    const show = (positions: ProbePosition[], failure?: string) => {
      if (revision.value !== askedFor) return;
      suggested.setIfDifferent(positions);
      suggestionFailure.set(failure);
    };
    api.probePositions(positioner.value).then(
      ({ positions }) => show(positions),
      (error: unknown) => show(suggested.value, `No positions could be planned. ${messageOf(error)}`),
    );
  });
  watch([isInSight, connection, array, positioner], () =>
    revision.set(isInSight.value && connection.value === 'open' ? JSON.stringify([positioner.value, array.value?.disabled]) : ''),
  );
}

/** Reading every run is work for the service, so it is done only while someone looks. */
export function followStored(isInSight: Signal<boolean>): void {
  const revision = new Signal('');
  revision.subscribe(() => {
    if (revision.value) void readStored();
  });
  watch([isInSight, connection, measurement, status, array], () => {
    // A run's file is sure to exist only once it has a reading.
    const { run, survey, running, done = 0 } = measurement.value ?? {};
    const facts = [run, survey?.id, running, done > 0, status.value?.calibration?.id, array.value?.disabled];
    revision.set(isInSight.value && connection.value === 'open' ? JSON.stringify(facts) : '');
  });
}
