// The JSON of docs/http-api.md, docs/beams.md and docs/scans.md, as far as the console reads it.
import type { MeasurementReport } from './measuringTypes';

export interface FrequencyBand {
  minHz: number;
  maxHz: number;
}

export interface Mounting {
  headingDeg: number;
  pitchDeg: number;
  rollDeg: number;
}

export interface Direction {
  thetaDeg: number;
  phiDeg: number;
}

export interface ArrayInfo {
  name: string;
  band: FrequencyBand;
  radiusM: number;
  mounting: Mounting;
  disabled: number[];
  polarized?: boolean;
  limits: { maxOrder: number; maxBeams: number; maxNulls: number };
  positions: { x: number; y: number; z: number }[];
  banks: { link: string; select: number; parts: string[]; elements: number[] }[];
}

export interface Coefficient {
  l: number;
  m: number;
  re?: number;
  im?: number;
}

export interface WantedGain {
  thetaDeg: number;
  gainDb: number;
  phiDeg?: number;
}

/** A direction in either pair of angles. */
export interface Aimed {
  thetaDeg?: number;
  phiDeg?: number;
  azimuthDeg?: number;
  elevationDeg?: number;
}

export interface PatternNull extends Aimed {
  widthDeg?: number;
  bandwidthHz?: number;
}

export interface Beam extends Aimed {
  kind?: string;
  rollDeg?: number;
  gainDb?: number;
  phaseDeg?: number;
  order?: number;
  taper?: string;
  sidelobeDb?: number;
  l?: number;
  m?: number;
  coefficients?: Coefficient[];
  gains?: WantedGain[];
}

/** A command may hold more keys than these. Edits copy it, so that they survive. */
export interface Command {
  frequencyHz: number;
  beams: Beam[];
  compensation?: string;
  holdLevel?: FrequencyBand;
  path?: string;
  nulls?: PatternNull[];
  bandwidthHz?: number;
  polarization?: string;
}

export interface SweepRange {
  from: number;
  to: number;
  step: number;
}

export type SweepKey = keyof Aimed | 'frequencyHz';

export interface ScanRequest {
  sweep?: { command: Command; holdLevel?: boolean } & Partial<Record<SweepKey, SweepRange>>;
  hops?: { command: Command; frequenciesHz: number[]; holdLevel: boolean };
  search?: { command: Command; points: number };
  dwellUs: number;
  repeat: number;
  stored: boolean;
  trigger: boolean;
}

export interface ScanReport {
  running: boolean;
  stepsDone: number;
  lateSteps: number;
  latenessP50Us: number;
  latenessP99Us: number;
  latenessMaxUs: number;
  warnings: string[];
  id?: number;
  stepsPerPass?: number;
  stepsTotal?: number;
  trigger?: boolean;
  startAt?: string;
  outcome?: string;
  reason?: string;
}

export interface Link {
  name: string;
  up: boolean;
  kind: string;
  simulated: boolean;
  faults: number;
  retries: number;
  temperatures: { temperatureC: number }[];
  cause?: string;
}

export interface StateNotice {
  kind: 'leftBehind' | 'changed';
  folder: string;
  message: string;
  canAdopt: boolean;
}

export interface Status {
  state: string;
  sequence: number;
  simulated: boolean;
  links: Link[];
  warnings: string[];
  path?: string;
  stateNotices?: StateNotice[];
  lastFault?: string;
  commandedBy?: string;
  commandedAt?: string;
  timing?: { solveUs: number; latchUs: number };
  calibration?: { id: number; createdAt: string; frequenciesHz: number[] };
  fitting?: { frequencyHz: number; fraction: number };
}

export interface Figures {
  directivityDbi?: number;
  peakThetaDeg?: number;
  peakPhiDeg?: number;
  beamwidthDeg?: number;
  sidelobeDb?: number;
  levelDb?: number;
  pointingErrorDeg?: number;
  crossPolarDb?: number;
}

export interface PackedGrid {
  thetaSteps: number;
  topDbi: number;
  stepDb: number;
  levels: string;
}

export type Values = (number | null)[];

export interface Pattern {
  sequence: number;
  frequencyHz: number;
  beams: Beam[];
  axes: Direction[];
  figures: Figures;
  idealFigures: Figures;
  grid: PackedGrid;
  idealGrid: PackedGrid;
  cuts: { offsetsDeg: number[]; thetaDbi: Values; crossDbi: Values; idealThetaDbi: Values; idealCrossDbi: Values };
  nulls?: (Direction & { widthDeg?: number; depthDb?: number })[];
  worstReflection?: { element: number; db: number };
  warnings: string[];
}

export interface BandSweep {
  sequence: number;
  frequencyHz: number;
  frequenciesHz: number[];
  curves: { compensation: string; retuned: boolean; levelDb: Values; phaseDeg: Values; beamwidthDeg: Values }[];
}

export interface Preset {
  name: string;
  savedAt: string;
  command: Command;
}

export interface PresetList {
  presets: Preset[];
  damaged: { file: string; problem: string }[];
}

export interface Latched {
  sequence: number;
}

export interface StateEvent {
  type: 'state';
  status: Status;
  command?: Command;
  commandIsStep: boolean;
  scan: ScanReport;
  measurement: MeasurementReport;
  presetsRevision: number;
  arrayRevision: number;
}

export interface FrameEvent {
  type: 'frame';
  sequence: number;
  elements: { phaseCodes: number[]; attenuationCodes: number[]; phasesDeg: Values; gainsDb: Values };
  pattern?: Pattern;
  problem?: string;
}
