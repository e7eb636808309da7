// The second step of calibrating: a run at each position of the probe.
import { array, measurement } from '../../api/store';
import { addedPositions, isComplete, measureSteps, plan, type Step, steps } from '../../control/calibrationPlan';
import { storedRuns, suggested, suggestionFailure } from '../../control/calibrationStore';
import { draft } from '../../control/draft';
import { instrument, probeMovesItself } from '../../control/instrument';
import { canMeasure, isMeasuring } from '../../control/measuring';
import { toBearing } from '../../math/directions';
import { Signal, watch } from '../../signal';
import { button, card, h, setText } from '../../ui/dom';
import { directionText, fixed, timeText } from '../../ui/format';
import { listRow, problemNote, progressOf, readiness } from './parts';

export const stepSources = [plan, draft, suggested, addedPositions, storedRuns];

function stateOf({ at, run }: Step, runningId: string | undefined): string {
  if (run?.id === runningId && run) return 'Measuring…';
  if (run) return isComplete(run) ? `Measured ${timeText(run.startedAt)}` : `Stopped at ${run.done} of ${run.total}`;
  const bearing = array.value && toBearing(at, array.value.mounting);
  return `Azimuth ${fixed(bearing?.azimuthDeg, 0, '°')}, elevation ${fixed(bearing?.elevationDeg, 0, '°')}`;
}

function rowOf(step: Step, index: number, runningId: string | undefined, isReady: boolean): HTMLElement {
  const control = (label: string, afresh: boolean) => {
    const element = button(label, () => measureSteps([step], afresh), { 'aria-label': `${label} at position ${index + 1}` });
    element.disabled = !isReady;
    return element;
  };
  const isResumable = step.run && !isComplete(step.run) && step.run.id !== runningId;
  const row = listRow(
    directionText(step.at),
    stateOf(step, runningId),
    ...(isResumable ? [control('Resume', false), control('Restart', true)] : [control(isComplete(step.run) ? 'Repeat' : 'Measure', true)]),
  );
  row.prepend(h('span', { class: isComplete(step.run) ? 'tag done' : 'tag' }, isComplete(step.run) ? '✓' : String(index + 1)));
  return row;
}

export function stepsCard(): HTMLElement {
  const advice = h('p', { class: 'hint' });
  const list = h('ul', { class: 'list reported', 'aria-label': 'Probe positions' });
  const remaining = () => steps().filter((step) => !isComplete(step.run));
  const all = button('', () => measureSteps(remaining().length > 0 ? remaining() : steps()));

  // Rebuilding the rows at every reading would swallow clicks.
  const shown = new Signal<{ steps: Step[]; runningId?: string; isReady: boolean }>({ steps: [], isReady: false });
  shown.subscribe(() =>
    list.replaceChildren(...shown.value.steps.map((step, index) => rowOf(step, index, shown.value.runningId, shown.value.isReady))),
  );
  watch([...stepSources, ...readiness], () => {
    shown.setIfDifferent({
      steps: steps(),
      runningId: measurement.value?.running ? measurement.value.run : undefined,
      isReady: canMeasure(),
    });
    const [left, total] = [remaining().length, shown.value.steps.length];
    all.hidden = !probeMovesItself();
    all.disabled = !canMeasure() || total === 0;
    all.classList.toggle('primary', left > 0);
    setText(all, left === total ? 'Measure all' : left > 0 ? 'Measure the rest' : 'Repeat all');
    const how = probeMovesItself()
      ? 'Each position is reached by itself. Angles are as the array sees them.'
      : 'Put the probe at a position, then press its Measure.';
    const isInterrupted = !isMeasuring() && remaining().some((step) => step.run);
    const caution = isInterrupted ? 'Resume only if the probe and the instrument are as they were.' : 'The array radiates meanwhile.';
    setText(advice, instrument() ? `${how} ${caution}` : 'Give the instrument’s address first.');
  });
  return card(
    '2 · Measure',
    [all],
    h('div', { class: 'stack body' }, advice, problemNote(suggestionFailure), list, progressOf('calibration')),
  );
}
