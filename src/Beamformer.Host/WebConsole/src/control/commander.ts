// Sends beams and "safe" in an order that can never key the array after the operator has made it safe.
import { api, ApiError, messageOf } from '../api/client';
import { connection, frame, report } from '../api/store';
import type { Command } from '../api/types';
import { Signal } from '../signal';

/** Only 'key' may turn a beam on. The service refuses 'adjust' once anyone has gone safe, even if this page has not heard yet. */
export type Intent = 'key' | 'adjust';

/** Why the last command was not latched. */
export const refusal = new Signal<ApiError | undefined>(undefined);

/** Why the array may not be safe, although the operator asked for that. */
export const safeFailure = new Signal<string | undefined>(undefined);

/** Counts the times that steering was cut short. Drags end on it. */
export const halts = new Signal(0);

/** Whether a beam is on, so that an edit may go straight to the array. */
export const live = new Signal(false);

let waiting: { command: Command; intent: Intent } | undefined;
let inFlight: Promise<void> | undefined;
let safesUnderway = 0;
let ownSequence = -1;

// Answers and pushes race each other, so the frame number decides which is the news.
let newest = { sequence: -1, active: false };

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
  if (connection.value !== 'open') {
    refusal.set(new ApiError('Nothing was sent, because there is no connection to the service.'));
    return;
  }
  waiting = { command, intent: waiting?.intent === 'key' ? 'key' : intent };
  sendNext();
}

export async function goSafe(): Promise<void> {
  const overtaken = inFlight;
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
    learn((await api.safe()).sequence, false);
    safeFailure.set(undefined);
  } catch (error) {
    safeFailure.set(messageOf(error));
  }
}

function sendNext(): void {
  if (waiting && !inFlight && safesUnderway === 0) {
    inFlight = put(waiting.command, waiting.intent).finally(() => {
      inFlight = undefined;
      sendNext();
    });
    waiting = undefined;
  }
  updateLive();
}

async function put(command: Command, intent: Intent): Promise<void> {
  try {
    ownSequence = (await api.steer(command, intent === 'adjust')).sequence;
    learn(ownSequence, true);
    refusal.set(undefined);
  } catch (error) {
    const failure = error instanceof ApiError ? error : new ApiError(messageOf(error));
    // Anything but bad input means that someone went safe, or that something broke. Do not steer on through that.
    if (failure.status !== 400 && safesUnderway === 0) halt();
    if (failure.status !== 409 || safesUnderway === 0) refusal.set(failure);
  }
}

function halt(): void {
  waiting = undefined;
  halts.set(halts.value + 1);
  updateLive();
}

function learn(sequence: number, active: boolean): void {
  if (sequence >= newest.sequence) newest = { sequence, active };
}

function updateLive(): void {
  const shown = frame.value;
  const rawCodes = shown?.sequence === newest.sequence && !shown.pattern && shown.problem === undefined;
  const wantedSafe = safesUnderway > 0 || safeFailure.value !== undefined;
  live.set(connection.value === 'open' && !wantedSafe && ((newest.active && !rawCodes) || isBusy()));
}

report.subscribe(() => {
  if (!report.value) return;
  const { sequence, state } = report.value.status;
  const wasActive = newest.active;
  learn(sequence, state !== 'safe' && state !== 'faulted');
  if (wasActive && !newest.active && safesUnderway === 0) halt();
  if (state === 'safe' && !newest.active && !inFlight) safeFailure.set(undefined);
  updateLive();
});

frame.subscribe(updateLive);

connection.subscribe(() => {
  if (connection.value === 'open') {
    refusal.set(undefined);
    return;
  }
  // A restarted service counts its frames afresh.
  newest = { sequence: -1, active: false };
  ownSequence = -1;
  halt();
});
