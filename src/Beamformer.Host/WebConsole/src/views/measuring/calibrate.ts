import { followStored, followSuggestions, storeFailure } from '../../control/calibrationStore';
import { Signal, watch } from '../../signal';
import { h } from '../../ui/dom';
import { openView } from '../../ui/layout';
import { problemNote } from './parts';
import { reportCard } from './report';
import { setupCard } from './setup';
import { stepsCard } from './steps';
import { calibrationsCard, runsCard } from './stored';
import { surveyCard } from './survey';

export function calibrateView(): HTMLElement {
  const isInSight = new Signal(false);
  watch([openView], () => isInSight.set(openView.value === 'Calibrate'));
  followStored(isInSight);
  followSuggestions(isInSight);
  const steps = stepsCard();
  const report = reportCard(() => steps.scrollIntoView({ block: 'nearest' }));
  report.classList.add('wide');
  const survey = surveyCard();
  survey.classList.add('wide');
  const problem = problemNote(storeFailure);
  storeFailure.subscribe(() => problem.scrollIntoView({ block: 'nearest' }));
  return h('div', { class: 'measuring calibrate' }, setupCard(), steps, survey, report, problem, calibrationsCard(), runsCard());
}
