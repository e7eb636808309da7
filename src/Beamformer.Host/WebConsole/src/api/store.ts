// What the service last said. Only this module writes these signals.
import { Signal } from '../signal';
import { api, followEvents, messageOf } from './client';
import type { MeasurementReport } from './measuringTypes';
import type { ArrayInfo, FrameEvent, Pattern, PresetList, ScanReport, Schemas, StateEvent, Status } from './types';

export const connection = new Signal<'connecting' | 'open' | 'lost'>('connecting');
export const array = new Signal<ArrayInfo | undefined>(undefined);
export const presets = new Signal<PresetList | undefined>(undefined);
export const standing = new Signal<Schemas['StandingNullList'] | undefined>(undefined);
export const status = new Signal<Status | undefined>(undefined);
export const scan = new Signal<ScanReport | undefined>(undefined);
export const measurement = new Signal<MeasurementReport | undefined>(undefined);
export const frame = new Signal<FrameEvent | undefined>(undefined);
export const pattern = new Signal<Pattern | undefined>(undefined);

/** Every state message, including those that repeat the last. */
export const report = new Signal<StateEvent | undefined>(undefined);

/** Why a resource could not be read, by its name. */
export const unreadable = new Signal<Record<string, string | undefined>>({});

/** Keeps a signal at the resource's latest revision. A failed read is tried again on the next state message. */
function mirror<T>(name: string, target: Signal<T | undefined>, read: () => Promise<T>): (revision?: number) => void {
  let wanted: number | undefined;
  let newest = 0;
  return (revision) => {
    if (revision === wanted) return;
    wanted = revision;
    const turn = ++newest;
    if (revision === undefined) return;
    read().then(
      (value) => {
        if (turn !== newest) return;
        target.setIfDifferent(value);
        unreadable.setIfDifferent({ ...unreadable.value, [name]: undefined });
      },
      (error: unknown) => {
        if (turn !== newest) return;
        wanted = undefined;
        unreadable.setIfDifferent({ ...unreadable.value, [name]: `The ${name} could not be read. ${messageOf(error)}` });
      },
    );
  };
}

export function connect(): void {
  const mirrorArray = mirror('array', array, api.array);
  const mirrorPresets = mirror('presets', presets, api.presets);
  const mirrorStanding = mirror('standing nulls', standing, api.standingNulls);
  followEvents({
    state(event) {
      status.setIfDifferent(event.status);
      scan.setIfDifferent(event.scan);
      measurement.setIfDifferent(event.measurement);
      connection.set('open');
      report.set(event);
      mirrorArray(event.arrayRevision);
      mirrorStanding(event.arrayRevision);
      mirrorPresets(event.presetsRevision);
    },
    frame(event) {
      frame.set(event);
      pattern.set(event.pattern);
    },
    lost() {
      connection.set('lost');
      // A restarted service counts its revisions afresh, and may serve another array.
      mirrorArray();
      mirrorStanding();
      mirrorPresets();
    },
  });
}
