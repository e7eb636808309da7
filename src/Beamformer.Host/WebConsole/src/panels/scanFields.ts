// The settings of a scan. Each shows only for the kinds that it applies to.
import { ApiError, messageOf } from '../api/client';
import type { SweepRange } from '../api/types';
import { scanRefusal } from '../control/commander';
import { editScan, isSelfContained, isSweep, scanDraft, type ScanKind, type WhenBlocked } from '../control/scanDraft';
import { readScanFile } from '../control/scanFile';
import { watch } from '../signal';
import { button, h, setText } from '../ui/dom';
import { checkbox, type Field, numberField, selectField, typedField } from '../ui/fields';

const kinds: Record<ScanKind, string> = {
  phiDeg: 'Sweep φ',
  thetaDeg: 'Sweep θ',
  azimuthDeg: 'Sweep azimuth',
  elevationDeg: 'Sweep elevation',
  frequencyHz: 'Sweep frequency',
  hops: 'Frequency hops',
  search: 'Search the whole sphere',
  file: 'A file: CSV or JSON',
};

const blockedChoices: Record<WhenBlocked, string> = {
  refuse: 'Refuse the scan',
  blank: 'Blank those steps',
  dropNull: 'Drop the null; blank in a zone',
};

function shownFor(applies: (kind: ScanKind) => boolean, element: HTMLElement): HTMLElement {
  watch([scanDraft], () => (element.hidden = !applies(scanDraft.value.kind)));
  return element;
}

/** Keeps a field in step with the scan, and marks it when the service refuses a place with this key in it. */
function bound(key: string, field: Field): HTMLElement {
  watch([scanDraft, scanRefusal], () => {
    field.input.setAttribute('aria-invalid', String(scanRefusal.value?.place?.split(/[.[]/).includes(key) ?? false));
    field.refresh();
  });
  return field.element;
}

function rangeFields(unit: string, scale: number, applies: (kind: ScanKind) => boolean): HTMLElement {
  const end = (label: string, key: keyof SweepRange) =>
    bound(
      key,
      numberField(`${label}, ${unit}`, {
        decimals: 6,
        read: () => {
          const { kind, ranges } = scanDraft.value;
          return isSweep(kind) ? ranges[kind][key] / scale : undefined;
        },
        write: (value) => {
          const { kind, ranges } = scanDraft.value;
          if (isSweep(kind))
            editScan({ ranges: { ...ranges, [kind]: { ...ranges[kind], [key]: Number((value * scale).toPrecision(15)) } } });
        },
      }),
    );
  return shownFor(applies, h('div', { class: 'triple' }, end('From', 'from'), end('To', 'to'), end('Step', 'step')));
}

function hopsField(): HTMLElement {
  const read = () => scanDraft.value.hopsHz.map((frequencyHz) => frequencyHz / 1e6).join(' ');
  return bound(
    'frequenciesHz',
    typedField('Hops in MHz, with spaces between', h('textarea', { rows: '2', spellcheck: 'false' }), '', read, (text) => {
      // A comma between digits could be a decimal one, so only a comma before a space separates.
      const words = text.split(/,?\s+/).filter(Boolean);
      const bad = words.find((word) => !Number.isFinite(Number(word)));
      if (bad !== undefined) return `"${bad}" is not a number of megahertz.`;
      editScan({ hopsHz: words.map((word) => Math.round(Number(word) * 1e6)) });
      return undefined;
    }),
  );
}

function filePicker(): HTMLElement {
  const input = h('input', { type: 'file', accept: '.csv,.tsv,.txt,.json,.jsonc', 'aria-label': 'Scan file', hidden: '' });
  const choose = button('', () => input.click(), { class: 'file' });
  input.addEventListener('change', () => {
    const file = input.files?.[0];
    if (!file) return;
    readScanFile(file)
      .then(
        (read) => editScan({ file: read }),
        (error: unknown) => scanRefusal.set(new ApiError(messageOf(error))),
      )
      .finally(() => (input.value = ''));
  });
  const hint = h('p', { class: 'hint' });
  watch([scanDraft], () => {
    const { file } = scanDraft.value;
    setText(choose, file?.name ?? 'Choose a file…');
    setText(
      hint,
      file && 'json' in file
        ? 'It runs as written, with its own beams, dwell and repeat.'
        : 'A table has a step in each row, or with a time column, a track; a beam column gives each beam its own path. What has no column comes from the editor.',
    );
  });
  return h('div', { class: 'scan' }, input, choose, hint);
}

function count(label: string, key: 'points' | 'dwellUs' | 'repeat', unit = ''): HTMLElement {
  return bound(key, numberField(label, { unit, read: () => scanDraft.value[key], write: (value) => editScan({ [key]: value }) }));
}

function option(label: string, key: 'holdLevel' | 'stored' | 'trigger', meaning: string): HTMLElement {
  const element = checkbox(
    label,
    [scanDraft],
    () => scanDraft.value[key],
    (on) => editScan({ [key]: on }),
  );
  element.title = meaning;
  return element;
}

export function scanFields(): HTMLElement[] {
  return [
    bound(
      'kind',
      selectField(
        'Steps',
        kinds,
        () => scanDraft.value.kind,
        (kind) => editScan({ kind }),
      ),
    ),
    rangeFields('°', 1, (kind) => isSweep(kind) && kind !== 'frequencyHz'),
    rangeFields('MHz', 1e6, (kind) => kind === 'frequencyHz'),
    shownFor((kind) => kind === 'hops', hopsField()),
    shownFor(
      (kind) => kind === 'hops' || kind === 'frequencyHz',
      option('One level for all steps', 'holdLevel', 'Otherwise each frequency gets full drive'),
    ),
    shownFor((kind) => kind === 'search', count('Points', 'points')),
    shownFor((kind) => kind === 'file', filePicker()),
    shownFor(
      () => !isSelfContained(scanDraft.value),
      h(
        'div',
        { class: 'pair' },
        count('Dwell', 'dwellUs', 'µs'),
        count('Repeat', 'repeat', '0 = ∞'),
        option('Stored', 'stored', 'Load the steps into the hardware first'),
        option('Trigger', 'trigger', 'Take a step at each edge of the trigger pin'),
      ),
    ),
    shownFor(
      () => !isSelfContained(scanDraft.value),
      bound(
        'whenBlocked',
        selectField(
          'When blocked',
          blockedChoices,
          () => scanDraft.value.whenBlocked,
          (whenBlocked) => editScan({ whenBlocked }),
        ),
      ),
    ),
  ];
}
