// The console's names for the generated types of calibrating, measuring and locating.
import type { Schemas } from './types';

export type ProbePosition = Schemas['ProbePosition'];
export type CalibrationSettings = Schemas['CalibrationSettings'];
export type RunJob = Schemas['SequenceItem'];
export type MeasurementRequest = Schemas['MeasurementRequest'];
export type LocatedSource = Schemas['SourceView'];
export type MeasuredPattern = Schemas['MeasuredPattern'];
export type MeasurementReport = Schemas['MeasurementReport'];
export type Run = Schemas['RunSummary'];
export type DamagedFile = Schemas['DamagedFile'];
export type RunList = Schemas['RunList'];
export type Finding = Schemas['Finding'];
export type ElementCalibration = Schemas['ElementCalibration'];
export type Calibration = Schemas['CalibrationFile'];
export type CalibrationRequest = Schemas['CalibrationRequest'];
export type CalibrationSummary = Schemas['CalibrationSummary'];
export type CalibrationList = Schemas['CalibrationList'];
export type Located = Schemas['LocateReport'];

export type MeasurementJob = Omit<MeasurementRequest, 'instrument' | 'positioner'>;
