// Starts a measurement, which the service then runs to its end, and reads its results.
import { api, messageOf } from '../api/client';
import type { MeasurementJob, MeasurementReport } from '../api/measuringTypes';
import { connection, measurement } from '../api/store';
import { Signal } from '../signal';
import { startMeasurement } from './commander';
import { instrument, positioner } from './instrument';
import { refusalText } from './refusals';

export type Kind = NonNullable<MeasurementReport['kind']>;

/** What this page is measuring, from the click until it has ended. */
export const underway = new Signal<Kind | undefined>(undefined);

/** Why a measurement was not started, not cancelled or not read. */
export const measuringFailure = new Signal<{ kind: Kind; message: string } | undefined>(undefined);

/** The last measurement that gave results, whoever started it, with the results that the pushed state leaves out. */
export const finished = new Signal<MeasurementReport | undefined>(undefined);

let cancels = 0;
let onNews: (() => void) | undefined;
let readId: number | undefined;

export const isMeasuring = (): boolean => underway.value !== undefined || measurement.value?.running === true;

export const canMeasure = (): boolean => connection.value === 'open' && !isMeasuring() && instrument() !== '';

/** The page counts as busy until the measurement has ended and `afterwards` is done. */
export async function measure(kind: Kind, job: MeasurementJob, afterwards?: () => Promise<void>): Promise<void> {
  if (!canMeasure()) return;
  const cancelsAtStart = cancels;
  const bench = { instrument: instrument(), positioner: kind === 'locate' ? undefined : positioner.value || undefined };
  underway.set(kind);
  measuringFailure.set(undefined);
  try {
    const started = await startMeasurement({ ...bench, ...job });
    if (started) {
      // A Cancel may have reached the service before the start did.
      if (cancels !== cancelsAtStart) await api.cancelMeasurement();
      await ended(started.id);
    }
  } catch (error) {
    measuringFailure.set({ kind, message: refusalText(error) });
  }
  await afterwards?.();
  underway.set(undefined);
}

export function cancelMeasuring(kind: Kind): void {
  cancels++;
  api.cancelMeasurement().catch((error: unknown) => measuringFailure.set({ kind, message: `It was not cancelled. ${messageOf(error)}` }));
}

function ended(id: number): Promise<void> {
  return new Promise((resolve) => {
    onNews = () => {
      const now = measurement.value;
      if (connection.value !== 'open' || !now || now.id > id || (now.id === id && !now.running)) resolve();
    };
    onNews();
  });
}

function readResults(): void {
  const { id, kind, outcome } = measurement.value ?? {};
  if (connection.value !== 'open' || !outcome || !kind || kind === 'calibration' || kind === 'survey' || id === readId) return;
  readId = id;
  api.measurement().then(
    (whole) => {
      // A cut that stopped early has the points that it got.
      if (whole.outcome === 'finished' || whole.pattern) finished.setIfDifferent(whole);
    },
    (error: unknown) => measuringFailure.set({ kind, message: `The result could not be read. ${messageOf(error)}` }),
  );
}

measurement.subscribe(() => {
  onNews?.();
  readResults();
});

connection.subscribe(() => {
  // A restarted service counts its measurements afresh.
  readId = undefined;
  onNews?.();
  readResults();
});
