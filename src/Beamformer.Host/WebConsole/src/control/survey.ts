// A survey of the whole array: its limits, its plan, and the stored ones. The rest of its settings are the calibration's.
import { api, messageOf } from '../api/client';
import { array } from '../api/store';
import type { Schemas } from '../api/types';
import { Signal, watch } from '../signal';
import { plan, plannedFrequenciesHz } from './calibrationPlan';
import { readStored } from './calibrationStore';
import { draft } from './draft';
import { instrument, isSimulatedBench, positioner, typedInstrument } from './instrument';
import { measure, underway } from './measuring';
import { refusalText } from './refusals';

export interface SurveyLimits {
  budget?: number;
  directions?: number;
  bothPolarizations: boolean;
  byHand: boolean;
}

export const surveyLimits = new Signal<SurveyLimits>({ bothPolarizations: false, byHand: false });

/** The plan of the present settings, once it has been asked for. */
export const surveyPreview = new Signal<Schemas['SurveyPreview'] | undefined>(undefined);
export const surveyFailure = new Signal<string | undefined>(undefined);

const revision = new Signal('');

export function editSurvey(change: Partial<SurveyLimits>): void {
  surveyLimits.set({ ...surveyLimits.value, ...change });
}

/** Any other bench with no positioner is guided by hand anyway. */
export const canRehearseByHand = (): boolean => isSimulatedBench() && positioner.value === '';

const isRehearsedByHand = (): boolean => surveyLimits.value.byHand && canRehearseByHand();

/** Always a new one, since a stored survey has its own Resume. */
function request(): Schemas['SurveyRequest'] {
  const { budget, directions, bothPolarizations } = surveyLimits.value;
  const { distanceM, path, attenuationCode, polarization = 'theta' } = plan.value;
  return {
    frequenciesHz: plannedFrequenciesHz(),
    distanceM,
    budget,
    directions,
    path,
    attenuationCode,
    polarizations: bothPolarizations && array.value?.polarized ? ['theta', 'phi'] : [polarization],
    byHand: isRehearsedByHand(),
    restart: true,
  };
}

export async function previewSurvey(): Promise<void> {
  const askedFor = revision.value;
  surveyFailure.set(undefined);
  try {
    const preview = await api.planSurvey({ survey: request(), instrument: instrument(), positioner: positioner.value || undefined });
    if (revision.value === askedFor) surveyPreview.set(preview);
  } catch (error) {
    if (revision.value === askedFor) surveyFailure.set(refusalText(error));
  }
}

export function startSurvey(): void {
  void measure('survey', { survey: request() }, readStored);
}

export function resumeSurvey(id: string): void {
  void measure('survey', { survey: { resume: id, byHand: isRehearsedByHand() } }, readStored);
}

export function continueSurvey(stopId: string): void {
  surveyFailure.set(undefined);
  api.continueSurvey(stopId).catch((error: unknown) => surveyFailure.set(messageOf(error)));
}

// A plan must not stand beside settings that it was not made for.
revision.subscribe(() => {
  surveyPreview.set(undefined);
  surveyFailure.set(undefined);
});
watch([surveyLimits, plan, draft, array, typedInstrument, positioner, underway], () =>
  revision.set(JSON.stringify([request(), instrument(), positioner.value, array.value?.disabled, underway.value])),
);
