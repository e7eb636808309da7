// How the running scan is doing, or how the last one ended.
import { api, messageOf } from '../api/client';
import { scan } from '../api/store';
import type { ScanReport } from '../api/types';
import { download } from '../export/download';
import { Signal, watch } from '../signal';
import { scanShare, scanSteps } from '../ui/activity';
import { button, h, setMessage, setText } from '../ui/dom';
import { capitalised, durationText } from '../ui/format';

const listedSpans = 5;

/** A row that reads nothing is left out. */
const rows: [name: string, read: (report: ScanReport) => string | undefined][] = [
  ['Steps done', scanSteps],
  ['Late steps', (report) => report.lateSteps.toLocaleString('en')],
  ['Lateness, median', (report) => durationText(report.latenessP50Us)],
  ['99 %, worst', (report) => `${durationText(report.latenessP99Us)}, ${durationText(report.latenessMaxUs)}`],
  ['Blanked steps', (report) => report.blankedSteps?.toLocaleString('en')],
  ['Without a null', (report) => (report.whenBlocked === 'dropNull' ? report.droppedNullSteps?.toLocaleString('en') : undefined)],
  ['Largest phase jump', ({ phaseJumpMaxDeg }) => (phaseJumpMaxDeg === undefined ? undefined : `${phaseJumpMaxDeg.toFixed(2)}°`)],
];

function blockedNotes({ blocked = [] }: ScanReport): string[] {
  const notes = blocked.slice(0, listedSpans).map(({ fromStep, toStep, blanked, blockedBy }) => {
    const steps = fromStep === toStep ? `Step ${fromStep}` : `Steps ${fromStep} to ${toStep}`;
    return `${steps}: ${blanked ? 'blanked by' : 'without'} ${blockedBy}.`;
  });
  return blocked.length > listedSpans ? [...notes, 'The log has the other blocked steps.'] : notes;
}

function headlineOf({ running, stepsDone, trigger, startAt, outcome }: ScanReport): string {
  if (!running) return capitalised(outcome ?? '');
  if (stepsDone > 0) return 'Running';
  return trigger || !startAt ? 'Waiting for the trigger' : `Starts ${new Date(startAt).toLocaleString()}`;
}

export function scanReport(): HTMLElement {
  const headline = h('b', { role: 'status', 'aria-label': 'Scan outcome' });
  const problem = h('p', { class: 'note error', role: 'alert', hidden: '' });
  // A plain link could not carry the token.
  const log = button(
    'Log CSV',
    () => {
      setMessage(problem, undefined);
      api.scanLog().then(
        (content) => download('scan-log.csv', content),
        (error: unknown) => setMessage(problem, messageOf(error)),
      );
    },
    { class: 'link' },
  );
  const bar = h('progress', { 'aria-label': 'Steps done' });
  const reason = h('p');
  const facts = h(
    'dl',
    {},
    ...rows.flatMap(([name, read]) => {
      const [term, value] = [h('dt', {}, name), h('dd')];
      watch([scan], () => {
        const text = scan.value && read(scan.value);
        term.hidden = text === undefined;
        setMessage(value, text);
      });
      return [term, value];
    }),
  );
  const warnings = new Signal<string[]>([]);
  const notes = h('div', { class: 'warnings' });
  warnings.subscribe(() => notes.replaceChildren(...warnings.value.map((text) => h('p', { class: 'note warning' }, capitalised(text)))));

  const element = h('div', { class: 'scan-report reported' }, h('header', {}, headline, log), problem, bar, facts, reason, notes);
  watch([scan], () => {
    const report = scan.value;
    element.hidden = report?.id === undefined;
    if (report?.id === undefined) return;
    setText(headline, headlineOf(report));
    bar.value = scanShare(report);
    reason.className = report.outcome === 'failed' ? 'note error' : 'hint';
    setMessage(reason, report.reason);
    warnings.setIfDifferent([...blockedNotes(report), ...report.warnings]);
  });
  return element;
}
