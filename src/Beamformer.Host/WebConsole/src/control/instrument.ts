// The instrument and the positioner that every measurement uses.
import { status } from '../api/store';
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

export const defaultInstrument = (): string => (status.value?.simulated ? 'sim://' : '');

export const instrument = (): string => typedInstrument.value || defaultInstrument();

export const isSimulatedBench = (): boolean => instrument().startsWith('sim://');

export const probeMovesItself = (): boolean => isSimulatedBench() || positioner.value !== '';
