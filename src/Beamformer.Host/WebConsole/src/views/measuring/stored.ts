// The stored calibrations and runs.
import { api, send } from '../../api/client';
import type { CalibrationSummary, DamagedFile, Run } from '../../api/measuringTypes';
import { status } from '../../api/store';
import { adoptSettings, isComplete, newestRuns, plan, plannedFrequenciesHz } from '../../control/calibrationPlan';
import { calibrations, changeStored, storedRuns } from '../../control/calibrationStore';
import { importTable, showStored } from '../../control/solution';
import { Signal, watch } from '../../signal';
import { button, card, deleteButton, h } from '../../ui/dom';
import { counted, directionText, frequenciesText, timeText } from '../../ui/format';
import { filePicker, listRow } from './parts';
import { methodNames } from './setup';

const damagedRow = ({ file, problem }: DamagedFile) => h('li', { class: 'note warning' }, `${file} is damaged, and was kept. ${problem}`);

function useControl(id: number, isActive: boolean): HTMLElement {
  return isActive
    ? h('span', { class: 'badge' }, 'Active')
    : button('Use', () => changeStored(api.activateCalibration(id)), {
        'aria-label': id === 0 ? 'Use no calibration' : `Use calibration ${id}`,
      });
}

function dropControl({ id, path }: CalibrationSummary): HTMLElement {
  return button('Drop', () => changeStored(send('PUT', 'calibrations/active', { id: 0, path })), {
    'aria-label': `Drop calibration ${id}`,
    title: `Let ${path} borrow the other path’s calibration`,
  });
}

function calibrationRow(summary: CalibrationSummary, activeIds: number[]): HTMLElement {
  const { id, createdAt, source, path, frequenciesHz, findings } = summary;
  const isActive = activeIds.includes(id);
  return listRow(
    `${id} · ${timeText(createdAt)}`,
    [frequenciesText(frequenciesHz), path, counted(findings, 'finding'), source].join(' · '),
    button('Show', () => showStored(id), { 'aria-label': `Show calibration ${id}` }),
    ...(isActive && activeIds.length > 1 ? [dropControl(summary)] : []),
    useControl(id, isActive),
  );
}

export function calibrationsCard(): HTMLElement {
  const list = h('ul', { class: 'list body reported' });
  const [transmitId, receiveId] = [new Signal(0), new Signal(0)];
  watch([status], () => {
    transmitId.set(status.value?.transmitCalibration?.id ?? 0);
    receiveId.set(status.value?.receiveCalibration?.id ?? 0);
  });
  watch([calibrations, transmitId, receiveId], () => {
    const activeIds = [transmitId.value, receiveId.value].filter((id) => id > 0);
    list.replaceChildren(
      ...(calibrations.value?.calibrations ?? []).toReversed().map((summary) => calibrationRow(summary, activeIds)),
      listRow('None', 'Every channel is taken as perfect', useControl(0, activeIds.length === 0)),
      ...(calibrations.value?.damaged ?? []).map(damagedRow),
    );
  });
  const picker = filePicker('Import CSV', { accept: '.csv,.tsv,.txt', 'aria-label': 'Calibration table' }, ([file]) => {
    const frequenciesHz = plannedFrequenciesHz();
    if (file) importTable(file, plan.value.path, frequenciesHz.length === 1 ? frequenciesHz[0] : undefined);
  });
  picker[0].title = 'Columns element, frequencyHz, gainDb and phaseDeg: each channel’s measured S21';
  return card('Calibrations', picker, list);
}

function runRow(run: Run): HTMLElement {
  const { probe, method = 'coherent', path, frequenciesHz } = run.settings;
  const name = `${directionText(probe)} · ${timeText(run.startedAt)}`;
  const facts = [!isComplete(run) && `${run.done} of ${run.total}`, methodNames[method], frequenciesText(frequenciesHz), path];
  return listRow(
    name,
    facts.filter(Boolean).join(' · '),
    button('Set up', () => adoptSettings(run), { title: 'Take this run’s settings, to resume or solve it' }),
    deleteButton(`Delete the run at ${name}`, () => changeStored(api.deleteRun(run.id))),
  );
}

export function runsCard(): HTMLElement {
  const list = h('ul', { class: 'list body reported' });
  watch([storedRuns], () => {
    const rows = [...newestRuns().map(runRow), ...(storedRuns.value?.damaged ?? []).map(damagedRow)];
    list.replaceChildren(...(rows.length > 0 ? rows : [h('li', { class: 'hint' }, 'Readings are saved here as they arrive.')]));
  });
  return card('Stored runs', [], list);
}
