// The stored surveys, each to resume, solve or delete.
import { api } from '../../api/client';
import { measurement } from '../../api/store';
import type { Schemas } from '../../api/types';
import { changeStored, storedSurveys } from '../../control/calibrationStore';
import { canMeasure, isMeasuring } from '../../control/measuring';
import { isSolving, solveSurvey } from '../../control/solution';
import { resumeSurvey } from '../../control/survey';
import { Signal, watch } from '../../signal';
import { button, deleteButton, h } from '../../ui/dom';
import { frequenciesText, timeText } from '../../ui/format';
import { listRow, readiness } from './parts';

interface Readiness {
  runningId?: string;
  canResume: boolean;
  canSolve: boolean;
}

function rowOf(survey: Schemas['SurveySummary'], { runningId, canResume, canSolve }: Readiness): HTMLElement {
  const { id, startedAt, done, total, placingsDone, settings } = survey;
  const control = (label: string, act: (id: string) => void, isReady: boolean) => {
    const element = button(label, () => act(id), { 'aria-label': `${label} survey ${id}` });
    element.disabled = !isReady;
    return element;
  };
  const state = id === runningId ? 'Measuring…' : `${placingsDone} of ${settings.placings.length} placings`;
  const controls = [
    ...(done < total ? [control('Resume', resumeSurvey, canResume)] : []),
    control('Solve', solveSurvey, canSolve && done > 0),
    deleteButton(`Delete survey ${id}`, () => changeStored(api.deleteSurvey(id))),
  ];
  const facts = [state, frequenciesText(settings.frequenciesHz), settings.path, `${settings.distanceM} m`];
  return listRow(timeText(startedAt), facts.filter(Boolean).join(' · '), ...(id === runningId ? [] : controls));
}

export function storedSurveyList(): HTMLElement {
  const list = h('ul', { class: 'list reported', 'aria-label': 'Stored surveys' });

  // Rebuilding the rows at every reading would swallow clicks.
  const ready = new Signal<Readiness>({ canResume: false, canSolve: false });
  watch([isSolving, ...readiness], () =>
    ready.setIfDifferent({
      runningId: measurement.value?.running ? measurement.value.survey?.id : undefined,
      canResume: canMeasure(),
      canSolve: !isMeasuring() && !isSolving.value,
    }),
  );
  watch([storedSurveys, ready], () => {
    const { surveys = [], damaged = [] } = storedSurveys.value ?? {};
    list.replaceChildren(
      ...surveys.toReversed().map((survey) => rowOf(survey, ready.value)),
      ...damaged.map(({ file, problem }) => h('li', { class: 'note warning' }, `${file} is damaged, and was kept. ${problem}`)),
    );
    list.hidden = list.childElementCount === 0;
  });
  return list;
}
