// The scan in the editor, and the request that it makes of the beam being edited.
import { array, scan } from '../api/store';
import type { Command, FrequencyBand, Mounting, ScanRequest, ScanTableRequest, SweepKey, SweepRange } from '../api/types';
import { bearingOf, directionOf, withBearing, withDirection } from '../math/beams';
import { Signal } from '../signal';
import { scanRefusal, startScan } from './commander';
import { draft } from './draft';
import type { ScanFile } from './scanFile';

export type ScanKind = SweepKey | 'hops' | 'search' | 'file';

export type WhenBlocked = NonNullable<ScanRequest['whenBlocked']>;

export interface ScanDraft {
  kind: ScanKind;
  /** One for each sweep, so that changing the kind loses nothing. */
  ranges: Record<SweepKey, SweepRange>;
  hopsHz: number[];
  holdLevel: boolean;
  points: number;
  file?: ScanFile;
  dwellUs: number;
  repeat: number;
  stored: boolean;
  trigger: boolean;
  whenBlocked: WhenBlocked;
}

export const scanDraft = new Signal<ScanDraft>({
  kind: 'phiDeg',
  ranges: {
    phiDeg: { from: 0, to: 359, step: 1 },
    thetaDeg: { from: 0, to: 180, step: 1 },
    azimuthDeg: { from: 0, to: 359, step: 1 },
    elevationDeg: { from: 0, to: 90, step: 1 },
    frequencyHz: { from: 0, to: 0, step: 1e6 },
  },
  hopsHz: [],
  holdLevel: true,
  points: 500,
  dwellUs: 20_000,
  repeat: 1,
  stored: false,
  trigger: false,
  whenBlocked: 'refuse',
});

export const isSweep = (kind: ScanKind): kind is SweepKey => kind in scanDraft.value.ranges;

export function editScan(change: Partial<ScanDraft>): void {
  scanDraft.set({ ...scanDraft.value, ...change });
  scanRefusal.set(undefined);
}

/** A JSON scan has its own beams and timing. Every other scan takes them from the editors. */
export const isSelfContained = ({ kind, file }: ScanDraft): boolean => kind === 'file' && !(file && 'table' in file);

export function startScanDraft(): void {
  const { kind, file, dwellUs, repeat, stored, trigger, whenBlocked } = scanDraft.value;
  const timing = { dwellUs, repeat, stored, trigger, whenBlocked };
  if (!draft.value || !array.value) return;
  if (kind !== 'file') {
    startScan({ ...stepsOf(kind, draft.value, array.value.mounting), ...timing });
  } else if (file && 'table' in file) {
    const request: ScanTableRequest = { ...file, command: draft.value, ...timing };
    startScan(request);
  } else if (file) {
    startScan(file.json);
  }
}

// A refusal is out of date once the beam that the scan was made from has changed, or any client has started a scan.
const latestScanId = new Signal<number | undefined>(undefined);
scan.subscribe(() => latestScanId.set(scan.value?.id));
latestScanId.subscribe(() => scanRefusal.set(undefined));
draft.subscribe(() => {
  if (scanRefusal.value?.status === 400) scanRefusal.set(undefined);
});

function stepsOf(kind: Exclude<ScanKind, 'file'>, command: Command, mounting: Mounting): Pick<ScanRequest, 'sweep' | 'hops' | 'search'> {
  const { ranges, hopsHz, holdLevel, points } = scanDraft.value;
  if (kind === 'hops') return { hops: { command, frequenciesHz: hopsHz, holdLevel } };
  if (kind === 'search') return { search: { command, points } };
  if (kind === 'frequencyHz') return { sweep: { command, frequencyHz: ranges.frequencyHz, holdLevel } };

  // The angle that stays fixed must be the partner of the one that is swept.
  const isCompass = kind === 'azimuthDeg' || kind === 'elevationDeg';
  const beams = command.beams.map((beam, index) => {
    if (index > 0) return beam;
    return isCompass ? withBearing(beam, bearingOf(beam, mounting)) : withDirection(beam, directionOf(beam, mounting));
  });
  return { sweep: { command: { ...command, beams }, [kind]: ranges[kind] } };
}

// The array is read again whenever an element is switched, and that must not undo what was typed.
const band = new Signal<FrequencyBand | undefined>(undefined);
array.subscribe(() => band.setIfDifferent(array.value?.band));
band.subscribe(() => {
  if (!band.value) return;
  const { minHz, maxHz } = band.value;
  const frequencyHz = { from: minHz, to: maxHz, step: (maxHz - minHz) / 50 || 1e6 };
  editScan({ ranges: { ...scanDraft.value.ranges, frequencyHz }, hopsHz: [minHz, maxHz, (minHz + maxHz) / 2] });
});
