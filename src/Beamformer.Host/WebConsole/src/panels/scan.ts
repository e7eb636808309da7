// Starts and stops scans. Their settings are in scanFields.ts, and their progress in scanReport.ts.
import { startedScan } from '../api/client';
import { connection, scan } from '../api/store';
import { checksScan, scanRefusal, stopScan } from '../control/commander';
import { editScan, isSelfContained, scanDraft, startScanDraft } from '../control/scanDraft';
import { Signal, watch } from '../signal';
import { button, h, setMessage, setText } from '../ui/dom';
import { scanFields } from './scanFields';
import { scanReport } from './scanReport';

export const isScanning = new Signal(false);
scan.subscribe(() => isScanning.set(scan.value?.running ?? false));

function shortestDwellUs(): number | undefined {
  const digits = /shortest possible is (\d+) µs/.exec(scanRefusal.value?.message ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function problem(): HTMLElement {
  const cause = h('span');
  const remedy = button('', () => editScan({ dwellUs: shortestDwellUs() ?? scanDraft.value.dwellUs }), { class: 'link' });
  const note = h('div', { class: 'note error', role: 'alert' }, cause, remedy);
  watch([scanRefusal], () => {
    const [refused, dwellUs] = [scanRefusal.value, shortestDwellUs()];
    note.hidden = !refused;
    remedy.hidden = dwellUs === undefined || isSelfContained(scanDraft.value);
    setText(remedy, `Use ${dwellUs ?? ''} µs`);
    setText(
      cause,
      dwellUs === undefined
        ? `${refused?.status === 400 ? 'Refused: ' : ''}${refused?.message ?? ''}`
        : `Refused: the dwell is too short for these links. The shortest possible is ${dwellUs} µs.`,
    );
    if (refused) note.scrollIntoView({ block: 'nearest' });
  });
  return note;
}

/** The service tells these only to the client that sent the table. */
function tableWarnings(): HTMLElement {
  const note = h('p', { class: 'note warning' });
  watch([startedScan, scan], () => {
    const own = startedScan.value?.id === scan.value?.id ? startedScan.value?.warnings : undefined;
    setMessage(note, own?.filter((warning) => !scan.value?.warnings.includes(warning)).join(' '));
  });
  return note;
}

export function scanPanel(): HTMLElement {
  const fields = h('div', { class: 'scan' }, ...scanFields());
  const start = button(
    'Start scan',
    () => {
      // A list with a slip in it is still on screen, but the scan has the one from before.
      const slip = [...fields.querySelectorAll('textarea')].find((list) => list.offsetParent !== null && !list.validity.valid);
      if (slip) slip.reportValidity();
      else startScanDraft();
    },
    { title: 'Scan with the command in the editor. This turns the array on' },
  );
  const stop = button('Stop scan', stopScan, { title: 'The present step stays on' });
  watch([connection, isScanning, checksScan, scanDraft], () => {
    setText(start, checksScan.value ? 'Checking…' : 'Start scan');
    start.disabled = connection.value !== 'open' || checksScan.value || (scanDraft.value.kind === 'file' && !scanDraft.value.file);
    start.classList.toggle('primary', !isScanning.value);
    stop.disabled = !isScanning.value;
  });
  return h('div', { class: 'scan' }, fields, h('div', { class: 'pair' }, start, stop), problem(), tableWarnings(), scanReport());
}
