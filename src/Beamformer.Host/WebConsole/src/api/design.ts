// The requests that size and assess arrays. None of them touches the live array.
import { json, send } from './client';
import type { Schemas } from './types';

export type DesignWish = Schemas['DesignWish'];
export type DesignReport = Schemas['DesignReport'];
export type DesignStatus = Schemas['DesignStatus'];
export type AssessmentSettings = Schemas['AssessmentSettings'];
export type AssessmentReport = Schemas['AssessmentReport'];
export type Assessment = Schemas['Assessment'];
export type SkyCoverage = Schemas['SkyCoverage'];
export type BitCost = Schemas['BitCost'];
export type YieldEstimate = Schemas['YieldEstimate'];
export type ElementSpacing = Schemas['ElementSpacing'];

/** The service stops a job when its request is aborted. */
export const designApi = {
  design: (wish: DesignWish, stop: AbortSignal) => json<DesignReport>(send('POST', 'design', wish, stop)),
  assess: (request: Schemas['AssessRequest'], stop: AbortSignal) => json<AssessmentReport>(send('POST', 'assess', request, stop)),
  progress: () => json<DesignStatus>(send('GET', 'design/progress')),
};
