// Progress bars for the header: work that takes a while stays in sight whichever panels are folded.
import type { MeasurementReport } from '../api/measuringTypes';
import { measurement, scan, status } from '../api/store';
import type { ScanReport } from '../api/types';
import { watch } from '../signal';
import { h, setText } from './dom';
import { frequencyText } from './format';

/** Of the whole scan, or of the present pass if it has no end. */
export function scanShare({ stepsDone, stepsTotal, stepsPerPass = 1 }: ScanReport): number {
  return stepsTotal === undefined ? (stepsDone % stepsPerPass) / stepsPerPass : stepsDone / stepsTotal;
}

export function scanSteps({ stepsDone, stepsTotal }: ScanReport): string {
  return [stepsDone, stepsTotal].flatMap((steps) => steps?.toLocaleString('en') ?? []).join(' of ');
}

export function measurementText({ done, total, secondsLeft }: MeasurementReport): string {
  const readings = `Reading ${done.toLocaleString('en')} of ${total.toLocaleString('en')}`;
  if (secondsLeft === undefined) return readings;
  return `${readings}, ${secondsLeft < 100 ? `${Math.ceil(secondsLeft)} s` : `${Math.round(secondsLeft / 60)} min`} left`;
}

function progress(name: string, read: () => [text: string, share: number] | undefined): HTMLElement {
  const [caption, bar] = [h('span'), h('progress', { 'aria-label': name })];
  const element = h('div', { class: 'activity reported' }, caption, bar);
  watch([status, scan, measurement], () => {
    const [text, share] = read() ?? ['', 0];
    element.hidden = !text;
    setText(caption, text);
    bar.value = share;
  });
  return element;
}

export function activity(): HTMLElement[] {
  return [
    progress('Fitting', () => {
      const fitting = status.value?.fitting;
      return fitting && [`Fitting at ${frequencyText(fitting.frequencyHz)}`, fitting.fraction];
    }),
    progress('Scan progress', () => (scan.value?.running ? [`Step ${scanSteps(scan.value)}`, scanShare(scan.value)] : undefined)),
    progress('Measurement progress', () => {
      const report = measurement.value;
      return report?.running ? [measurementText(report), report.done / report.total] : undefined;
    }),
  ];
}
