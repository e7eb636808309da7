// The third step of calibrating: solve, read what was found, and apply.
import type { Calibration, Finding } from '../../api/measuringTypes';
import { status } from '../../api/store';
import { addPosition, isComplete, isSamePlace, steps } from '../../control/calibrationPlan';
import { isMeasuring } from '../../control/measuring';
import { applySolution, isSolving, solution, solveFailure, solveRuns } from '../../control/solution';
import { Signal, watch } from '../../signal';
import { button, card, h, setMessage, setText } from '../../ui/dom';
import { checkbox } from '../../ui/fields';
import { counted, fixed, frequencyText } from '../../ui/format';
import { errorGlobes } from './errorGlobes';
import { errorTable } from './errorTable';
import { problemNote, readiness } from './parts';
import { stepSources } from './steps';

const completeRuns = (): string[] => steps().flatMap(({ run }) => (run && isComplete(run) ? [run.id] : []));

function noteOf({ kind, message }: Finding, onAdded: () => void): HTMLElement {
  const note = h('div', { class: `note ${kind === 'poorlySeen' ? 'warning' : 'error'}` }, message);
  const [, theta, phi] = /probe at θ ([\d.]+)°, φ (-?[\d.]+)°/.exec(message) ?? [];
  if (theta === undefined || phi === undefined) return note;
  const at = { thetaDeg: Number(theta), phiDeg: Number(phi) };
  note.append(
    button(
      steps().some((step) => isSamePlace(step.at, at)) ? 'Go to that position' : 'Add that position',
      () => {
        addPosition(at);
        onAdded();
      },
      { class: 'link' },
    ),
  );
  return note;
}

const isActive = (id: number): boolean => id === status.value?.transmitCalibration?.id || id === status.value?.receiveCalibration?.id;

function accuracyOf({ result: { accuracy } }: Calibration): string | undefined {
  if (!accuracy) return undefined;
  const { directions, patternError, floorError, pointingErrorDeg, chipError } = accuracy;
  const percent = (share: number) => fixed(100 * share, 2, ' %');
  const floor = floorError > 0 ? `with a floor of ${fixed(20 * Math.log10(floorError), 0, ' dB')}, ` : '';
  const chips = chipError === undefined ? 'The chips’ states were not measured.' : `Each chip’s states are known to ${percent(chipError)}.`;
  return (
    `From ${counted(directions, 'direction')}, each element’s field is known to ${percent(patternError)}, ` +
    `${floor}and directions to ${fixed(pointingErrorDeg, 2, '°')}. ${chips}`
  );
}

function summaryOf({ id, source, result: { elements, findings } }: Calibration): string {
  const name = id === 0 ? 'Not applied yet' : `Calibration ${id}${isActive(id) ? ' is active' : ''}`;
  const typicalDeg = elements.map((element) => element.uncertaintyDeg).sort((a, b) => a - b)[elements.length >> 1];
  const quality = typicalDeg
    ? ` The median uncertainty is ${fixed(typicalDeg, 2, '°')}${findings.length === 0 ? ', and no fault was found' : ''}.`
    : '';
  return `${name}. It comes from ${source}.${quality}`;
}

function frequencyChoice(column: Signal<number>): HTMLElement {
  const select = h('select', { 'aria-label': 'Frequency shown' });
  select.addEventListener('change', () => column.set(select.selectedIndex));
  watch([solution], () => {
    const frequenciesHz = solution.value?.calibration.result.frequenciesHz ?? [];
    select.replaceChildren(...frequenciesHz.map((frequencyHz) => h('option', {}, frequencyText(frequencyHz))));
    select.hidden = frequenciesHz.length < 2;
    column.set(0);
  });
  return select;
}

export function reportCard(showSteps: () => void): HTMLElement {
  const [column, disablesDead] = [new Signal(0), new Signal(true)];
  const solve = button('Solve', () => solveRuns(completeRuns()));
  const apply = button('Apply', () => applySolution(disablesDead.value), {
    class: 'primary',
    title: 'Store it, and correct every beam with it',
  });
  const disable = checkbox(
    'Disable what is dead',
    [disablesDead],
    () => disablesDead.value,
    (on) => disablesDead.set(on),
  );
  const summary = h('p', { role: 'status', 'aria-label': 'Calibration summary' });
  const accuracy = h('p', { role: 'status', 'aria-label': 'Calibration accuracy' });
  const notes = h('div', { class: 'warnings' });
  const details = h('div', { class: 'halves' }, errorGlobes(column), errorTable(column));
  const element = card(
    '3 · Solve and apply',
    [frequencyChoice(column), disable, solve, apply],
    h('div', { class: 'stack body' }, summary, accuracy, problemNote(solveFailure), notes, details),
  );

  watch([solution], () => {
    const { findings = [], warnings = [] } = solution.value?.calibration.result ?? {};
    notes.replaceChildren(
      ...findings.map((finding) => noteOf(finding, showSteps)),
      ...[...warnings, ...(solution.value?.warnings ?? [])].map((text) => h('p', { class: 'note warning' }, text)),
    );
    setMessage(accuracy, solution.value && accuracyOf(solution.value.calibration));
    notes.hidden = notes.childElementCount === 0;
    details.hidden = !solution.value;
    apply.hidden = !solution.value?.request;
    disable.hidden = apply.hidden || !findings.some((finding) => finding.kind === 'dead');
  });
  watch([solution, isSolving, ...stepSources, ...readiness], () => {
    const [done, total] = [completeRuns().length, steps().length];
    apply.disabled = isSolving.value || isMeasuring();
    solve.disabled = apply.disabled || done === 0;
    solve.classList.toggle('primary', done === total && !solution.value);
    const waiting = isSolving.value ? 'Solving…' : `${done} of ${counted(total, 'position')} measured.`;
    setText(summary, solution.value ? summaryOf(solution.value.calibration) : waiting);
  });
  for (const news of [solution, solveFailure]) {
    news.subscribe(() => {
      if (news.value) element.scrollIntoView({ block: 'nearest' });
    });
  }
  return element;
}
