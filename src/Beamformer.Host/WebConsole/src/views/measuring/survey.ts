// The other second step of calibrating: a survey of the whole array.
import { array, measurement } from '../../api/store';
import { plan } from '../../control/calibrationPlan';
import { storedSurveys } from '../../control/calibrationStore';
import { canMeasure, isMeasuring } from '../../control/measuring';
import { isSolving, solution, solveSurvey } from '../../control/solution';
import {
  canRehearseByHand,
  continueSurvey,
  editSurvey,
  previewSurvey,
  startSurvey,
  surveyFailure,
  surveyLimits,
  surveyPreview,
} from '../../control/survey';
import { Signal, watch } from '../../signal';
import { button, card, h, setMessage, setText } from '../../ui/dom';
import { checkbox, numberField } from '../../ui/fields';
import { following, problemNote, progressOf, readiness } from './parts';
import { storedSurveyList } from './storedSurveys';

const runningSurvey = () => (measurement.value?.running ? measurement.value.survey : undefined);

function limitField(label: string, key: 'budget' | 'directions'): HTMLElement {
  const write = (count?: number) => editSurvey({ [key]: count });
  const field = numberField(label, { decimals: 0, read: () => surveyLimits.value[key], write, clear: write });
  field.input.setAttribute('placeholder', 'automatic');
  return following([surveyLimits], field);
}

function choice(label: string, key: 'bothPolarizations' | 'byHand', applies: () => boolean): HTMLElement {
  const element = checkbox(
    label,
    [surveyLimits],
    () => surveyLimits.value[key],
    (on) => editSurvey({ [key]: on }),
  );
  watch([array, ...readiness], () => (element.hidden = !applies()));
  return element;
}

function limitsForm(): HTMLElement {
  const form = h(
    'fieldset',
    { class: 'form across' },
    limitField('Most readings', 'budget'),
    limitField('Most directions', 'directions'),
    choice('Both polarisations', 'bothPolarizations', () => array.value?.polarized === true),
    choice('Rehearse by hand', 'byHand', canRehearseByHand),
  );
  watch(readiness, () => (form.disabled = isMeasuring()));
  return form;
}

function forecast(): HTMLElement[] {
  const summary = h('p', { role: 'status', 'aria-label': 'Survey forecast' });
  const warnings = h('p', { class: 'note warning' });
  watch([surveyPreview, measurement], () => {
    setMessage(summary, (runningSurvey() ?? surveyPreview.value)?.forecast.summary.join(' '));
    setMessage(warnings, surveyPreview.value?.warnings.join(' '));
  });
  return [summary, warnings];
}

function guidance(): HTMLElement {
  const stopId = new Signal<string | undefined>(undefined);
  const instruction = h('p', { role: 'status', 'aria-label': 'Survey guidance' });
  const carryOn = button(
    'The probe is in place',
    () => {
      if (stopId.value) continueSurvey(stopId.value);
    },
    { class: 'primary', title: 'The array radiates at once, so stand clear first' },
  );
  const element = h('div', { class: 'note guidance' }, instruction, carryOn);
  watch([measurement], () => {
    const stop = runningSurvey()?.waiting;
    element.hidden = !stop;
    setText(instruction, stop ? `${stop.instruction} The survey is paused, and the array is safe until you carry on.` : '');
    stopId.set(stop?.id);
  });
  stopId.subscribe(() => {
    if (stopId.value) element.scrollIntoView({ block: 'nearest' });
  });
  return element;
}

/** Stands from a survey's end until it is solved or deleted. */
function nextStep(): HTMLElement {
  const unsolvedId = new Signal<string | undefined>(undefined);
  const solve = button(
    'Solve the survey',
    () => {
      if (unsolvedId.value) solveSurvey(unsolvedId.value);
    },
    { class: 'primary' },
  );
  const text = h('p', { role: 'status', 'aria-label': 'Survey outcome' }, 'The survey has finished. Solve it, and then apply the result.');
  const element = h('div', { class: 'note guidance' }, text, solve);
  let solvedId: string | undefined;
  watch([storedSurveys, solution, isSolving, ...readiness], () => {
    const request = solution.value?.request;
    if (request && 'survey' in request) solvedId = request.survey;
    const id = measurement.value?.outcome === 'finished' && !isMeasuring() ? measurement.value.survey?.id : undefined;
    const isDue = id !== solvedId && storedSurveys.value?.surveys.some((survey) => survey.id === id && !survey.solved);
    element.hidden = !isDue;
    solve.disabled = isSolving.value;
    unsolvedId.set(isDue ? id : undefined);
  });
  unsolvedId.subscribe(() => {
    if (unsolvedId.value) element.scrollIntoView({ block: 'nearest' });
  });
  return element;
}

export function surveyCard(): HTMLElement {
  const preview = button('Plan the survey', () => void previewSurvey());
  const start = button('Start the survey', startSurvey);
  const hint = h('p', { class: 'hint' });
  watch([plan, surveyPreview, ...readiness], () => {
    const hasDistance = plan.value.distanceM !== undefined;
    preview.disabled = start.disabled = !canMeasure() || !hasDistance;
    start.classList.toggle('primary', surveyPreview.value !== undefined);
    const need = hasDistance ? 'With no positioner, it stops and tells you each placing.' : 'Set the probe’s distance first.';
    setText(hint, `Many directions also show each chip’s states and each element’s own pattern, which deep nulls need. ${need}`);
  });
  return card(
    'Or 2 · Survey',
    [preview, start],
    h(
      'div',
      { class: 'stack body' },
      hint,
      limitsForm(),
      ...forecast(),
      problemNote(surveyFailure),
      guidance(),
      nextStep(),
      progressOf('survey'),
      storedSurveyList(),
    ),
  );
}
