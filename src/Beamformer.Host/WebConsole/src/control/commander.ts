// Sends beams, scans, measurements and "safe" in an order that can never key the array after the operator has made it safe.
import { api, ApiError, messageOf } from '../api/client';
import type { MeasurementReport, MeasurementRequest } from '../api/measuringTypes';
import { connection, frame, report } from '../api/store';
import type { Command, ScanRequest } from '../api/types';
import { Signal } from '../signal';

/** Only 'key' may turn a beam on. The service refuses 'adjust' once anyone has gone safe, even if this page has not heard yet. */
export type Intent = 'key' | 'adjust';

/** Why the last command was not latched. */
export const refusal = new Signal<ApiError | undefined>(undefined);

/** Why the last scan was not started, or not stopped. */
export const scanRefusal = new Signal<ApiError | undefined>(undefined);

/** Whether the service has yet to accept this page's scan. It checks one whole first, which can take seconds. */
export const checksScan = new Signal(false);

/** Why the array may not be safe, although the operator asked for that. */
export const safeFailure = new Signal<string | undefined>(undefined);

/** Counts the times that steering was cut short. Drags end on it. */
export const halts = new Signal(0);

/** Whether the editor's beam is on, so that an edit may go straight to the array. A scan's step does not count: an edit would end the scan. */
export const live = new Signal(false);

interface MeasurementOrder {
  measurement: MeasurementRequest;
  resolve(started: MeasurementReport | undefined): void;
  reject(failure: ApiError): void;
}

type Order = { command: Command; intent: Intent } | { scan: ScanRequest | Blob } | MeasurementOrder;
type Holding = 'nothing' | 'beam' | 'step';

let waiting: Order | undefined;
let inFlight: { order: Order; answered: Promise<void> } | undefined;
let safesUnderway = 0;
let ownSequence = -1;

// Answers and pushes race each other, so the frame number decides which is the news.
let newest: { sequence: number; holding: Holding } = { sequence: -1, holding: 'nothing' };

/** Whether this page has a command that the service has not answered yet. */
export function isBusy(): boolean {
  return inFlight !== undefined || waiting !== undefined;
}

/** The last frame that this page latched. */
export function lastOwnSequence(): number {
  return ownSequence;
}

/** Latches the command as soon as the one in flight is answered, unless a newer one has replaced it by then. */
export function steer(command: Command, intent: Intent): void {
  enqueue({ command, intent: waiting && 'intent' in waiting && waiting.intent === 'key' ? 'key' : intent });
}

/** A scan keys the array as a beam does, so it waits in the same line. */
export function startScan(scan: ScanRequest | Blob): void {
  enqueue({ scan });
}

/** So does a measurement. It gives nothing if it was dropped while it waited. */
export function startMeasurement(measurement: MeasurementRequest): Promise<MeasurementReport | undefined> {
  return new Promise((resolve, reject) => enqueue({ measurement, resolve, reject }));
}

export function stopScan(): void {
  api.stopScan().then(
    () => scanRefusal.set(undefined),
    (error: unknown) => scanRefusal.set(failureOf(error)),
  );
}

export async function goSafe(): Promise<void> {
  const overtaken = inFlight?.answered;
  safesUnderway++;
  halt();
  await postSafe();
  if (overtaken) {
    // The beam travelled on another connection, and may have arrived second.
    await overtaken;
    await postSafe();
  }
  safesUnderway--;
  // Whatever was asked for while the array could not be made safe is no longer wanted.
  if (safeFailure.value !== undefined) halt();
  sendNext();
}

async function postSafe(): Promise<void> {
  try {
    learn((await api.safe()).sequence, 'nothing');
    safeFailure.set(undefined);
  } catch (error) {
    safeFailure.set(messageOf(error));
  }
}

const failureOf = (error: unknown): ApiError => (error instanceof ApiError ? error : new ApiError(messageOf(error)));

function tell(order: Order, failure: ApiError | undefined): void {
  if (!('measurement' in order)) ('scan' in order ? scanRefusal : refusal).set(failure);
  else if (failure) order.reject(failure);
}

function abandon(order: Order | undefined): void {
  if (order && 'measurement' in order) order.resolve(undefined);
}

function enqueue(order: Order): void {
  if (connection.value !== 'open') {
    tell(order, new ApiError('Nothing was sent, because there is no connection to the service.'));
    return;
  }
  abandon(waiting);
  waiting = order;
  sendNext();
}

function sendNext(): void {
  if (waiting && !inFlight && safesUnderway === 0) {
    const answered = put(waiting).finally(() => {
      inFlight = undefined;
      sendNext();
    });
    inFlight = { order: waiting, answered };
    waiting = undefined;
  }
  updateLive();
}

async function put(order: Order): Promise<void> {
  try {
    if ('scan' in order) {
      const { sequence } = newest;
      await api.startScan(order.scan);
      // The answer names no frame, so any push of a later one knows better.
      learn(sequence, 'step');
    } else if ('measurement' in order) {
      order.resolve(await api.startMeasurement(order.measurement));
    } else {
      ownSequence = (await api.steer(order.command, order.intent === 'adjust')).sequence;
      learn(ownSequence, 'beam');
    }
    tell(order, undefined);
  } catch (error) {
    const failure = failureOf(error);
    // Anything but bad input means that someone went safe, or that something broke. Do not steer on through that.
    if (failure.status !== 400 && safesUnderway === 0) halt();
    if (failure.status !== 409 || safesUnderway === 0) tell(order, failure);
    else abandon(order);
  }
}

function halt(): void {
  abandon(waiting);
  waiting = undefined;
  halts.set(halts.value + 1);
  updateLive();
}

function learn(sequence: number, holding: Holding): void {
  if (sequence >= newest.sequence) newest = { sequence, holding };
}

function updateLive(): void {
  const shown = frame.value;
  const rawCodes = shown?.sequence === newest.sequence && !shown.pattern && shown.problem === undefined;
  const wantedSafe = safesUnderway > 0 || safeFailure.value !== undefined;
  const coming = waiting ?? inFlight?.order;
  checksScan.set(coming !== undefined && 'scan' in coming);
  live.set(connection.value === 'open' && !wantedSafe && (coming ? 'command' in coming : newest.holding === 'beam' && !rawCodes));
}

report.subscribe(() => {
  if (!report.value) return;
  const { sequence, state } = report.value.status;
  const isStep = report.value.commandIsStep || report.value.measurement.running;
  const before = newest.holding;
  learn(sequence, state === 'safe' || state === 'faulted' ? 'nothing' : isStep ? 'step' : 'beam');
  const isOff = newest.holding === 'nothing';
  if (before !== 'nothing' && isOff && safesUnderway === 0) halt();
  if (state === 'safe' && isOff && !inFlight) safeFailure.set(undefined);
  updateLive();
});

frame.subscribe(updateLive);

connection.subscribe(() => {
  if (connection.value === 'open') {
    refusal.set(undefined);
    scanRefusal.set(undefined);
    return;
  }
  // A restarted service counts its frames afresh.
  newest = { sequence: -1, holding: 'nothing' };
  ownSequence = -1;
  halt();
});
