// The sources that were located last, from a recording or by a search.
import { api, messageOf } from '../api/client';
import type { Located } from '../api/measuringTypes';
import { gridThrough } from '../math/scattered';
import { Signal } from '../signal';
import { finished } from './measuring';

/** A search has no estimator and no domain. */
type Sources = Omit<Located, 'method' | 'domain'> & { method: Located['method'] | 'search' };

export const located = new Signal<Sources | undefined>(undefined);
export const isLocating = new Signal(false);
export const locateFailure = new Signal<string | undefined>(undefined);

export function locateRecording(files: File[], options: Record<string, string | number | undefined>): void {
  isLocating.set(true);
  locateFailure.set(undefined);
  located.set(undefined);
  api
    .locate(files, options)
    .then(
      (result) => located.set(result),
      (error: unknown) => locateFailure.set(messageOf(error)),
    )
    .finally(() => isLocating.set(false));
}

finished.subscribe(() => {
  const { sources, samples, frequencyHz } = finished.value ?? {};
  if (sources && samples && frequencyHz) located.set({ sources, frequencyHz, method: 'search', warnings: [], map: gridThrough(samples) });
});
