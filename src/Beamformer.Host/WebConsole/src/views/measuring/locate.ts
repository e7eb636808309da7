// Locates sources, and makes a beam or a null of one.
import type { LocatedSource } from '../../api/measuringTypes';
import { standing } from '../../api/store';
import type { Direction } from '../../api/types';
import { live } from '../../control/commander';
import { draft, steerTowards } from '../../control/draft';
import { isSimulatedBench } from '../../control/instrument';
import { isLocating, located, locateFailure, locateRecording } from '../../control/locating';
import { canMeasure, measure } from '../../control/measuring';
import { addNull, hasNullAt } from '../../control/nulls';
import { freeNullName, keepNull } from '../../control/standingNulls';
import { rounded } from '../../math/directions';
import { Signal, watch } from '../../signal';
import { button, card, h, setText } from '../../ui/dom';
import { megahertzField, numberField, segments, selectField } from '../../ui/fields';
import { directionText, fixed } from '../../ui/format';
import { outcomeNote } from '../../ui/outcome';
import { directionFields, filePicker, following, instrumentField, listRow, problemNote, progressOf, readiness } from './parts';
import { locateMethodNames, sourceLetter, sourceMapCard } from './sourceMap';

function countField(label: string, count: Signal<number | undefined>, byDefault: string): HTMLElement {
  const write = (value?: number) => count.set(value);
  const field = numberField(label, { decimals: 0, read: () => count.value, write, clear: write });
  field.input.setAttribute('placeholder', byDefault);
  return following([count], field);
}

function recordingForm(): HTMLElement {
  const [files, method] = [new Signal<File[]>([]), new Signal('')];
  const [count, centreHz] = [new Signal<number | undefined>(undefined), new Signal<number | undefined>(undefined)];
  const locate = () =>
    locateRecording(files.value, {
      sources: count.value,
      method: method.value || undefined,
      frequencyHz: centreHz.value,
      polarization: draft.value?.polarization,
    });
  const [choose, input] = filePicker('Choose files…', { multiple: '', 'aria-label': 'Recording files' }, (chosen) => {
    files.set(chosen);
    locate();
  });
  const again = button('Locate again', locate);
  const writeCentre = (frequencyHz?: number) => centreHz.set(frequencyHz);
  const centre = megahertzField('Centre', () => centreHz.value, writeCentre, writeCentre);
  centre.input.setAttribute('placeholder', 'its own');
  const hint = h('p', { class: 'hint names' });
  choose.classList.add('primary');
  watch([files, isLocating], () => {
    choose.disabled = isLocating.value;
    again.disabled = isLocating.value || files.value.length === 0;
    const names = files.value.map((file) => file.name).join(', ');
    setText(
      hint,
      isLocating.value
        ? 'Uploading and locating…'
        : names || 'Choose a .sigmf-meta together with its data, or a .sigmf-collection with all of its files.',
    );
  });
  return h(
    'div',
    { class: 'form across body' },
    following(
      [method],
      selectField(
        'Estimator',
        { '': 'Automatic', ...locateMethodNames },
        () => method.value,
        (name) => method.set(name),
      ),
    ),
    countField('Sources in it', count, 'estimate'),
    following([centreHz], centre),
    choose,
    input,
    again,
    hint,
    problemNote(locateFailure),
  );
}

function searchForm(): HTMLElement {
  const count = new Signal<number | undefined>(undefined);
  const source = new Signal<Direction>({ thetaDeg: 70, phiDeg: 200 });
  const start = button(
    'Search',
    () => {
      if (!draft.value) return;
      const { frequencyHz, polarization } = draft.value;
      void measure('locate', {
        locate: { frequencyHz, polarization, sources: count.value ?? 1, simulatedSource: isSimulatedBench() ? source.value : undefined },
      });
    },
    { class: 'primary' },
  );
  watch(readiness, () => (start.disabled = !canMeasure()));
  return h(
    'div',
    { class: 'form across body' },
    instrumentField(),
    countField('Sources to find', count, '1'),
    ...directionFields('Simulated source', source, isSimulatedBench),
    start,
    h(
      'p',
      { class: 'hint' },
      'A receiving beam visits the whole sphere at the editor’s frequency, and the array ends safe. Calibrate first.',
    ),
    progressOf('locate'),
  );
}

function sourceRow(source: LocatedSource, index: number, keep: (at: Direction) => void): HTMLElement {
  const letter = sourceLetter(index);
  const at = { thetaDeg: rounded(source.thetaDeg, 2), phiDeg: rounded(source.phiDeg, 2) };
  const row = listRow(
    directionText(source, 1),
    `az ${fixed(source.azimuthDeg, 0)}°, el ${fixed(source.elevationDeg, 0)}° · ${fixed(source.powerDb, 1, '\u00a0dB')}`,
    h(
      'span',
      { class: 'uses' },
      button('Beam', () => steerTowards(at, 'key'), {
        'aria-label': `Beam at source ${letter}`,
        title: 'Point the selected beam here. This turns the array on',
      }),
      button(
        'Null',
        () => {
          if (!hasNullAt(at)) addNull(at);
        },
        { 'aria-label': `Null at source ${letter}`, title: 'Add a null here' },
      ),
      button('Keep', () => keep(at), {
        'aria-label': `Keep a null at source ${letter}`,
        title: 'Give every beam a null here, until it is removed',
      }),
    ),
  );
  row.prepend(h('span', { class: 'tag' }, letter));
  return row;
}

function sourcesCard(): HTMLElement {
  const list = h('ul', { class: 'list', 'aria-label': 'Located sources' });
  const [notes, hint] = [h('div', { class: 'warnings' }), h('p', { class: 'hint' })];
  const name = h('input', { type: 'text', 'aria-label': 'Name to keep a source under', autocomplete: 'off' });
  const naming = h('div', { class: 'save' }, name);
  const outcome = outcomeNote();
  const keep = (at: Direction) =>
    outcome.follow(
      keepNull(name.value, at).then((warnings) => {
        // Left there, the name would let the next source replace this one.
        name.value = '';
        return warnings;
      }),
    );
  watch([standing], () => (name.placeholder = `Keep as: ${freeNullName()}`));
  watch([located], () => {
    const sources = located.value?.sources ?? [];
    naming.hidden = sources.length === 0;
    list.replaceChildren(...sources.map((source, index) => sourceRow(source, index, keep)));
    notes.replaceChildren(...(located.value?.warnings ?? []).map((text) => h('p', { class: 'note warning' }, text)));
  });
  watch([located, live], () => {
    const use = live.value ? 'The beam is on: a null applies at once.' : 'Beam turns the array on. A null waits until you steer.';
    setText(hint, !located.value ? 'None located yet.' : located.value.sources.length === 0 ? 'Nothing stands out from the noise.' : use);
  });
  return card('Sources', [], h('div', { class: 'stack body' }, hint, list, naming, outcome.node, notes));
}

export function locateView(): HTMLElement {
  const searches = new Signal(false);
  const [recording, search] = [recordingForm(), searchForm()];
  watch([searches], () => {
    recording.hidden = searches.value;
    search.hidden = !searches.value;
  });
  const from = card(
    'Locate from',
    [
      segments('Locate from', searches, [
        [false, 'A recording'],
        [true, 'The instrument'],
      ]),
    ],
    recording,
    search,
  );
  from.classList.add('wide');
  return h('div', { class: 'measuring locate' }, from, sourceMapCard(), sourcesCard());
}
