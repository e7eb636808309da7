// What the emulated chips radiate, with the simulated errors that the prediction cannot know.
import { Signal, watch } from '../signal';
import { api } from './client';
import { measurement, pattern, scan, status } from './store';
import type { Figures, Pattern } from './types';

// The service works out a whole pattern for these, so a drag must come to rest first.
const restMs = 150;

export const emulatedFigures = new Signal<Figures | undefined>(undefined);

let wanted: Pattern | undefined;
let timer: number | undefined;

watch([pattern, status, scan, measurement], () => {
  const isSteady = status.value?.simulated && !scan.value?.running && !measurement.value?.running;
  const present = isSteady ? pattern.value : undefined;
  if (present === wanted) return;
  wanted = present;
  clearTimeout(timer);
  emulatedFigures.set(undefined);
  if (!present) return;
  timer = setTimeout(() => {
    // It is refused once the beam has gone, and then there is nothing to show.
    void api
      .simulatedFigures()
      .catch(() => undefined)
      .then((figures) => {
        if (present === wanted) emulatedFigures.set(figures);
      });
  }, restMs);
});
