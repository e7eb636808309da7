// The command in the editor. It follows the array, except where the operator is ahead of it.
import { array, report } from '../api/store';
import type { Beam, Command, Direction } from '../api/types';
import { pointed } from '../math/beams';
import { Signal } from '../signal';
import { type Intent, isBusy, lastOwnSequence, live, refusal, steer } from './commander';

export const draft = new Signal<Command | undefined>(undefined);
export const selectedIndex = new Signal(0);

let seen = { sequence: -1, json: '' };

export function selectedBeam(): Beam | undefined {
  return draft.value?.beams[selectedIndex.value];
}

/** Changes a setting. It reaches the array only if a beam is on already. */
export function edit(change: Partial<Command>): void {
  if (!draft.value) return;
  const command = { ...draft.value, ...change };
  show(command);
  if (live.value) steer(command, 'adjust');
  else refusal.set(undefined);
}

export function editBeam(change: (beam: Beam) => Beam): void {
  if (draft.value) edit({ beams: withSelected(draft.value, change) });
}

/** Points the selected beam. */
export function steerTowards(direction: Direction, intent: Intent): void {
  const mounting = array.value?.mounting;
  if (!draft.value || !mounting) return;
  steerWith({ ...draft.value, beams: withSelected(draft.value, (beam) => pointed(beam, direction, mounting)) }, intent);
}

export function steerWith(command: Command, intent: Intent): void {
  show(command);
  steer(command, intent);
}

export function steerDraft(): void {
  if (draft.value) steer(draft.value, 'key');
}

/** Drops the edits that the array has not taken. */
export function revert(): void {
  refusal.set(undefined);
  const command = report.value?.command ?? firstCommand();
  if (command) show(command);
}

function withSelected(command: Command, change: (beam: Beam) => Beam): Beam[] {
  return command.beams.map((beam, index) => (index === selectedIndex.value ? change(beam) : beam));
}

function show(command: Command): void {
  selectedIndex.set(Math.min(selectedIndex.value, command.beams.length - 1));
  draft.set(command);
}

function firstCommand(): Command | undefined {
  if (!array.value) return undefined;
  const { minHz, maxHz } = array.value.band;
  const middleHz = (minHz + maxHz) / 2;
  const roundHz = Number(middleHz.toPrecision(2));
  return { frequencyHz: roundHz >= minHz && roundHz <= maxHz ? roundHz : middleHz, beams: [{ thetaDeg: 60, phiDeg: 120 }] };
}

array.subscribe(() => {
  const band = array.value?.band;
  const frequencyHz = draft.value?.frequencyHz ?? NaN;
  if (band && !(frequencyHz >= band.minHz && frequencyHz <= band.maxHz)) revert();
});

report.subscribe(() => {
  const event = report.value;
  // A scan's steps are made from the draft, and must not replace it: not the one that stays latched at the end either. Nor must a measurement's.
  if (!event?.command || event.commandIsStep || event.measurement.running || isBusy()) return;
  const { sequence, state } = event.status;
  const json = JSON.stringify(event.command);
  const isNews = json !== seen.json || (state === 'active' && sequence !== seen.sequence);
  seen = { sequence, json };
  // The echo of this page's own command would undo whatever was edited since.
  if (isNews && sequence > lastOwnSequence()) revert();
});
