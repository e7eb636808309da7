// The cuts of an earlier beam, kept to compare with.
import { api } from '../api/client';
import { emulated } from '../api/emulated';
import { pattern } from '../api/store';
import type { FieldPhase } from '../api/types';
import { Signal } from '../signal';
import { directionText, frequencyText } from '../ui/format';
import { shown } from './display';

export interface Held {
  description: string;
  offsetsDeg: number[];
  thetaDbi: number[];
  crossDbi: number[];
  /** Comes a moment later, unless the beam has changed by then. */
  phase?: FieldPhase;
}

export const held = new Signal<Held | undefined>(undefined);

/** Holds the kind of pattern that the map shows. */
export function hold(): void {
  if (!pattern.value || !shown.value) return;
  const { cuts, figures, frequencyHz, sequence } = pattern.value;
  const { kind } = shown.value;
  const ideal = { thetaDbi: cuts.idealThetaDbi, crossDbi: cuts.idealCrossDbi };
  const { thetaDbi, crossDbi } = { latched: cuts, ideal, emulated: emulated.value?.cuts ?? cuts }[kind];
  const peak = directionText({ thetaDeg: figures.peakThetaDeg, phiDeg: figures.peakPhiDeg });
  const levels = { description: `${kind}, ${frequencyText(frequencyHz)}, ${peak}`, offsetsDeg: cuts.offsetsDeg, thetaDbi, crossDbi };
  held.set(levels);
  api.phase(kind === 'emulated').then(
    (answer) => {
      if (held.value === levels && answer.sequence === sequence) held.set({ ...levels, phase: answer[kind] });
    },
    // It is refused once the beam has gone. The levels are held all the same.
    () => undefined,
  );
}
