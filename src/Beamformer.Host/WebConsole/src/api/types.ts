// The console's names for the API's types, which `npm run types` generates from docs/openapi.json.
import type { components } from '../../generated/api';

export type Schemas = components['schemas'];

export type FrequencyBand = Schemas['FrequencyBand'];
export type Mounting = Schemas['Mounting'];
export type Direction = Schemas['AxisView'];
export type ArrayInfo = Schemas['ArrayResponse'];
export type Coefficient = Schemas['ModeCoefficient'];
export type WantedGain = Schemas['WantedGain'];
export type PatternNull = Schemas['PatternNull'];
export type Beam = Schemas['Beam'];
export type BeamKind = Schemas['BeamKind'];
export type Command = Schemas['BeamCommand'];
export type SweepRange = Schemas['SweepRange'];
export type ScanRequest = Schemas['ScanRequest'];
export type ScanTableRequest = Schemas['ScanTableRequest'];
export type ScanReport = Schemas['ScanReport'];
export type Link = Schemas['LinkResponse'];
export type StateNotice = Schemas['StateNotice'];
export type Status = Schemas['StatusResponse'];
export type Figures = Schemas['BeamFigures'];
export type PackedGrid = Schemas['GridView'];
export type Pattern = Schemas['PatternView'];
export type FieldSource = Schemas['FieldSource'];
export type FieldPoint = Schemas['FieldPoint'];
export type FieldPhase = Schemas['FieldPhaseView'];
export type LatchedNull = Schemas['NullView'];
export type EmulatedPattern = Schemas['SimulatedPatternView'];
export type Simulation = Schemas['SimulationView'];
export type BandSweep = Schemas['BandView'];
export type Preset = Schemas['Preset'];
export type PresetList = Schemas['PresetList'];
export type Latched = Schemas['LatchedResponse'];
export type StateEvent = Schemas['StateEvent'];
export type FrameEvent = Schemas['FrameView'];

/** A direction in either pair of angles. */
export type Aimed = Pick<Beam, 'thetaDeg' | 'phiDeg' | 'azimuthDeg' | 'elevationDeg'>;

export type SweepKey = keyof Aimed | 'frequencyHz';

export type Values = Schemas['BandCurve']['levelDb'];
