// Tries the instruments that are typed in, without keying the array or moving anything.
import { api, messageOf } from '../../api/client';
import type { Schemas } from '../../api/types';
import { instrument, positioner, typedInstrument } from '../../control/instrument';
import { canMeasure } from '../../control/measuring';
import { Signal, watch } from '../../signal';
import { button, h, setMessage } from '../../ui/dom';
import { directionText, fixed, frequencyText } from '../../ui/format';
import { readiness } from './parts';

function receiverText(found: Schemas['ReceiverTrial']): string {
  const unit = found.measuresPhase ? ' dB' : ' dBm';
  const noise = found.noiseDb === undefined ? 'no noise seen' : `noise ${fixed(found.noiseDb, 1, unit)}`;
  const level = `${fixed(found.levelDb, 1, unit)} at ${frequencyText(found.frequencyHz)}`;
  return `${found.identity}: ${level}, ${noise}, ${fixed(found.readingsPerSecond, 1)} readings a second.`;
}

function positionerText({ azimuthDeg, elevationDeg, limits, probeThetaDeg, probePhiDeg }: Schemas['PositionerTrial']): string {
  const axis = (atDeg: number, minDeg: number, maxDeg: number) => `${fixed(atDeg, 1, '°')} (${minDeg}° to ${maxDeg}°)`;
  const azimuth = axis(azimuthDeg, limits.minAzimuthDeg, limits.maxAzimuthDeg);
  const elevation = axis(elevationDeg, limits.minElevationDeg, limits.maxElevationDeg);
  const probe = directionText({ thetaDeg: probeThetaDeg, phiDeg: probePhiDeg });
  return `The positioner is at azimuth ${azimuth} and elevation ${elevation}, so the array sees the probe at ${probe}.`;
}

function textOf(report: Schemas['TrialReport']): string {
  const parts = [report.instrument && receiverText(report.instrument), report.positioner && positionerText(report.positioner)];
  return [...parts.filter(Boolean), ...report.warnings].join(' ');
}

/** The button, and the note that shows what it found. */
export function trial(frequencyHz: () => number | undefined): [HTMLButtonElement, HTMLElement] {
  const isTrying = new Signal(false);
  const note = h('p', { role: 'status', hidden: '', 'aria-label': 'Instrument trial' });
  const show = (style: string, text?: string) => {
    note.className = `note ${style}`;
    setMessage(note, text);
  };
  const run = async () => {
    isTrying.set(true);
    show('', 'Waiting for the instrument…');
    try {
      const report = await api.tryInstruments({
        instrument: instrument(),
        positioner: positioner.value || undefined,
        frequencyHz: frequencyHz(),
      });
      show(report.warnings.length > 0 ? 'warning' : '', textOf(report));
    } catch (error) {
      show('error', messageOf(error));
    }
    isTrying.set(false);
  };
  const start = button('Try the instrument', () => void run(), { title: 'Takes a few readings. Nothing is keyed or moved' });
  watch([isTrying, ...readiness], () => (start.disabled = isTrying.value || !canMeasure()));
  watch([typedInstrument, positioner], () => show(''));
  return [start, note];
}
