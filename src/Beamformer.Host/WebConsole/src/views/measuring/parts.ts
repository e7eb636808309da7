// What the Calibrate, Measure and Locate views share.
import { connection, measurement, status } from '../../api/store';
import type { Direction } from '../../api/types';
import { defaultInstrument, namedInstruments, positioner, typedInstrument } from '../../control/instrument';
import { cancelMeasuring, type Kind, measuringFailure, underway } from '../../control/measuring';
import { type Signal, type Source, watch } from '../../signal';
import { measurementText } from '../../ui/activity';
import { button, h, setMessage, setText } from '../../ui/dom';
import { type Field, numberField, typedField } from '../../ui/fields';
import { capitalised } from '../../ui/format';

/** Whatever decides if a measurement can start, and how the probe moves. */
export const readiness: Source[] = [connection, measurement, underway, status, typedInstrument, positioner];

export function following(sources: Source[], field: Field, applies: () => boolean = () => true): HTMLElement {
  watch(sources, () => {
    field.element.hidden = !applies();
    field.refresh();
  });
  return field.element;
}

export function problemNote(failure: Signal<string | undefined>): HTMLElement {
  const note = h('p', { class: 'note error', role: 'alert' });
  watch([failure], () => setMessage(note, failure.value));
  return note;
}

let offerLists = 0;

function addressField(label: string, address: Signal<string>, placeholder: () => string, help: string): HTMLElement {
  const offers = h('datalist', { id: `instruments-${++offerLists}` });
  const input = h('input', { type: 'text', autocomplete: 'off', spellcheck: 'false', title: help, list: offers.id });
  watch([status], () => (input.placeholder = placeholder()));
  watch([namedInstruments], () => {
    const fitting = namedInstruments.value.filter(({ kind }) => (kind === 'positioner') === (address === positioner));
    offers.replaceChildren(...fitting.map(({ name, url }) => h('option', { value: name, label: url })));
  });
  const element = following(
    [address],
    typedField(
      label,
      input,
      '',
      () => address.value,
      (text) => {
        address.set(text.trim());
        return undefined;
      },
    ),
  );
  element.append(offers);
  return element;
}

export const instrumentField = (): HTMLElement =>
  addressField(
    'Instrument',
    typedInstrument,
    () => defaultInstrument() || 'such as pna://HOST',
    'A named instrument, or pna://, ena://, znb://, librevna://, scpi:// or power:// and a host. On a simulated array, sim:// or sim://power',
  );

export const positionerField = (): HTMLElement =>
  addressField(
    'Positioner',
    positioner,
    () => 'none',
    'A named positioner, or rotctld://HOST. Add ?mount=azimuth or ?mount=rollOverAzimuth if it turns the array',
  );

export function directionFields(name: string, at: Signal<Direction>, applies?: () => boolean, sources: Source[] = []): HTMLElement[] {
  const angle = (symbol: string, key: keyof Direction) =>
    following(
      [at, ...readiness, ...sources],
      numberField(`${name} ${symbol}`, {
        unit: '°',
        read: () => at.value[key],
        write: (angleDeg) => at.set({ ...at.value, [key]: angleDeg }),
      }),
      applies,
    );
  return [angle('θ', 'thetaDeg'), angle('φ', 'phiDeg')];
}

/** The progress of this kind of measurement, whoever started it, or why it stopped. */
export function progressOf(kind: Kind): HTMLElement {
  const [caption, bar] = [h('span'), h('progress', { 'aria-label': 'Readings taken' })];
  const running = h(
    'div',
    { class: 'running' },
    h('div', {}, caption, bar),
    button('Cancel', () => cancelMeasuring(kind)),
  );
  const ending = h('p', { role: 'alert' });
  const warnings = h('p', { class: 'note warning' });
  const element = h('div', { class: 'stack wide' }, running, ending, warnings);
  watch([measurement, underway, measuringFailure], () => {
    const report = measurement.value?.kind === kind ? measurement.value : undefined;
    running.hidden = underway.value !== kind && !report?.running;
    setText(caption, report?.running ? measurementText(report) : 'Waiting for the instrument…');
    bar.value = report?.running ? report.done / report.total : 0;
    const failure = measuringFailure.value?.kind === kind ? measuringFailure.value.message : undefined;
    const reason = running.hidden && report?.reason ? endingText(report.outcome ?? '', report.reason) : undefined;
    ending.className = `note ${failure !== undefined || report?.outcome === 'failed' ? 'error' : 'warning'}`;
    setMessage(ending, failure ?? reason);
    setMessage(warnings, report?.warnings?.join(' '));
    element.hidden = running.hidden && ending.hidden && warnings.hidden;
  });
  return element;
}

/** The input is emptied at once, so that choosing a corrected file of the same name counts too. */
export function filePicker(
  label: string,
  attributes: Record<string, string>,
  chosen: (files: File[]) => void,
): [HTMLButtonElement, HTMLElement] {
  const input = h('input', { type: 'file', hidden: '', ...attributes });
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])];
    input.value = '';
    if (files.length > 0) chosen(files);
  });
  return [button(label, () => input.click()), input];
}

export function listRow(name: string, detail: string, ...controls: HTMLElement[]): HTMLElement {
  return h('li', {}, h('span', { class: 'name' }, h('b', {}, name), h('small', { title: detail }, detail)), ...controls);
}

/** The outcome goes first, unless the reason names it already. */
function endingText(outcome: string, reason: string): string {
  return reason.startsWith(`It was ${outcome} `) ? reason : `${capitalised(outcome)}. ${reason}`;
}
