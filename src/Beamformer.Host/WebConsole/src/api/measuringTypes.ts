// The JSON of docs/calibration.md and docs/locating.md, as far as the console reads it.
import type { Command, Direction, PackedGrid } from './types';

export interface ProbePosition extends Direction {
  distanceM?: number;
}

export interface CalibrationSettings {
  probe: ProbePosition;
  frequenciesHz: number[];
  method: string;
  path: string;
  attenuationCode: number;
  polarization?: string;
}

export type RunJob = { calibration: CalibrationSettings } | { resume: { id: string } };

export type MeasurementJob =
  | RunJob
  | { sequence: RunJob[] }
  | { pattern: { command: Command; cut: string; spanDeg: number; stepDeg: number; probe?: ProbePosition } }
  | { locate: { frequencyHz: number; sources: number; polarization?: string; simulatedSource?: Direction } };

export type MeasurementRequest = MeasurementJob & { instrument: string; positioner?: string };

export interface LocatedSource extends Direction {
  azimuthDeg: number;
  elevationDeg: number;
  powerDb: number;
}

export interface MeasuredPattern {
  frequencyHz: number;
  cut: string;
  offsetsDeg: number[];
  measuredDb: number[];
  predictedDb: number[];
}

export interface MeasurementReport {
  id: number;
  running: boolean;
  done: number;
  total: number;
  kind?: 'calibration' | 'pattern' | 'locate';
  secondsLeft?: number;
  outcome?: 'finished' | 'cancelled' | 'failed';
  reason?: string;
  run?: string;
  pattern?: MeasuredPattern;
  frequencyHz?: number;
  sources?: LocatedSource[];
  samples?: LocatedSource[];
}

export interface Run {
  id: string;
  startedAt: string;
  done: number;
  total: number;
  settings: CalibrationSettings;
}

export interface DamagedFile {
  file: string;
  problem: string;
}

export interface RunList {
  runs: Run[];
  damaged: DamagedFile[];
}

export interface Finding {
  kind: 'dead' | 'stuckBit' | 'wrongSign' | 'poorlySeen';
  elements: number[];
  message: string;
}

export interface ElementCalibration {
  element: number;
  gainDb: number[];
  phaseDeg: number[];
  uncertaintyDb: number;
  uncertaintyDeg: number;
}

export interface Calibration {
  /** 0 until it is stored. */
  id: number;
  source: string;
  result: { frequenciesHz: number[]; elements: ElementCalibration[]; findings: Finding[]; warnings: string[] };
}

export interface CalibrationRequest {
  runs?: string[];
  table?: string;
  frequencyHz?: number;
  path?: string;
  apply?: boolean;
  disableDead?: boolean;
}

export interface CalibrationSummary {
  id: number;
  createdAt: string;
  source: string;
  path: string;
  frequenciesHz: number[];
  findings: number;
}

export interface CalibrationList {
  calibrations: CalibrationSummary[];
  damaged: DamagedFile[];
}

export interface Located {
  sources: LocatedSource[];
  frequencyHz: number;
  method: string;
  warnings: string[];
  map: PackedGrid;
}
