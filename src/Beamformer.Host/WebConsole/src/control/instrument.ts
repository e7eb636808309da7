// The instrument and the positioner that every measurement uses.
import { api } from '../api/client';
import { connection, status } from '../api/store';
import type { Schemas } from '../api/types';
import { recall, remember } from '../api/tabStorage';
import { Signal } from '../signal';

function kept(key: string): Signal<string> {
  const signal = new Signal(recall(key) ?? '');
  signal.subscribe(() => remember(key, signal.value));
  return signal;
}

/** Empty for the default. */
export const typedInstrument = kept('instrument');
export const positioner = kept('positioner');

/** Those that the service knows by name. */
export const namedInstruments = new Signal<Schemas['NamedInstrument'][]>([]);

connection.subscribe(() => {
  if (connection.value !== 'open') return;
  // They are only offered; a name can be typed without them.
  api.instruments().then(
    ({ instruments }) => namedInstruments.setIfDifferent(instruments),
    () => undefined,
  );
});

export const defaultInstrument = (): string => (status.value?.simulated ? 'sim://' : '');

export const instrument = (): string => typedInstrument.value || defaultInstrument();

export const isSimulatedBench = (): boolean => instrument().startsWith('sim://');

export const probeMovesItself = (): boolean => isSimulatedBench() || positioner.value !== '';
