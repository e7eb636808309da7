// The JSON of docs/http-api.md and docs/beams.md, as far as the console reads it.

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
  limits: { maxOrder: number; maxBeams: number };
  positions: { x: number; y: number; z: number }[];
  banks: { link: string; select: number; parts: string[]; elements: number[] }[];
}

export interface Coefficient {
  l: number;
  m: number;
  re?: number;
  im?: number;
}

export interface Beam {
  kind?: string;
  thetaDeg?: number;
  phiDeg?: number;
  azimuthDeg?: number;
  elevationDeg?: number;
  rollDeg?: number;
  gainDb?: number;
  phaseDeg?: number;
  order?: number;
  taper?: string;
  sidelobeDb?: number;
  l?: number;
  m?: number;
  coefficients?: Coefficient[];
}

/** A command may hold more keys than these. Edits copy it, so that they survive. */
export interface Command {
  frequencyHz: number;
  beams: Beam[];
  compensation?: string;
  holdLevel?: FrequencyBand;
  path?: string;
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

export interface Status {
  state: string;
  sequence: number;
  simulated: boolean;
  links: Link[];
  warnings: string[];
  lastFault?: string;
  commandedBy?: string;
  commandedAt?: string;
  timing?: { solveUs: number; latchUs: number };
}

export interface Figures {
  directivityDbi?: number;
  peakThetaDeg?: number;
  peakPhiDeg?: number;
  beamwidthDeg?: number;
  sidelobeDb?: number;
  levelDb?: number;
  pointingErrorDeg?: number;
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
