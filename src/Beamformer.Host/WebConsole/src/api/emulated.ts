// What the emulated array really radiates, with the simulated errors that the prediction cannot know.
import { Signal, watch } from '../signal';
import { json, send } from './client';
import { connection, measurement, pattern, scan, status } from './store';
import type { EmulatedPattern, Pattern, Simulation } from './types';

// The service works out a whole pattern for this, so a drag must come to rest first.
const restMs = 150;

/** Always that of the present `pattern`. Undefined until the beam has come to rest and the service has answered. */
export const emulated = new Signal<EmulatedPattern | undefined>(undefined);

export const simulation = new Signal<Simulation | undefined>(undefined);

let wanted: Pattern | undefined;
let timer: number | undefined;
let isAsking = false;

/** One request at a time, so that the pauses in a drag cannot pile up work for the service. */
async function ask(): Promise<void> {
  const asked = wanted;
  if (!asked || isAsking) return;
  isAsking = true;
  // It is refused once the beam has gone, and then there is nothing to show.
  const answer = await json<EmulatedPattern>(send('GET', 'simulator/pattern')).catch(() => undefined);
  isAsking = false;
  if (asked !== wanted) askAtRest();
  else if (answer?.sequence === asked.sequence) emulated.set(answer);
}

function askAtRest(): void {
  clearTimeout(timer);
  timer = setTimeout(() => void ask(), restMs);
}

watch([pattern, status, scan, measurement], () => {
  const isSteady = status.value?.simulated && !scan.value?.running && !measurement.value?.running;
  const present = isSteady ? pattern.value : undefined;
  if (present === wanted) return;
  wanted = present;
  emulated.set(undefined);
  askAtRest();
});

// A restarted service may serve another array.
connection.subscribe(() => {
  if (connection.value !== 'open') return;
  simulation.set(undefined);
  if (!status.value?.simulated) return;
  json<Simulation>(send('GET', 'simulator')).then(
    (answer) => simulation.set(answer),
    () => undefined,
  );
});
