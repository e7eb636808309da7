// The draft's nulls and the standing ones, and the settings of the selected one.
import { api } from '../api/client';
import { emulated } from '../api/emulated';
import { array, pattern, standing, status } from '../api/store';
import type { Aimed, Direction, Mounting, PatternNull } from '../api/types';
import { draft } from '../control/draft';
import {
  addNull,
  depthsOf,
  editNull,
  latchedNull,
  moveToStanding,
  nulls,
  removeNull,
  selectedNull,
  selectedNullIndex,
} from '../control/nulls';
import { type Depths, depthsOfStanding, freeNullName, standingNulls } from '../control/standingNulls';
import { bearingOf, directionOf, usesBearing, withBearing, withDirection } from '../math/beams';
import { rounded, wrapDeg } from '../math/directions';
import { isNullAstray } from '../math/gaps';
import { watch } from '../signal';
import { button, deleteButton, h, setText } from '../ui/dom';
import { type Field, megahertzField, numberField } from '../ui/fields';
import { fixed } from '../ui/format';
import { outcomeNote } from '../ui/outcome';
import { bound } from './binding';

const hasNull = () => selectedNull() !== undefined;

/** In the pair of angles that it was given in. */
function aimText(wanted: Aimed): string {
  const angle = (angleDeg = 0) => `${rounded(angleDeg, 1)}°`.replace('-', '−');
  return usesBearing(wanted)
    ? `az ${angle(wanted.azimuthDeg)} el ${angle(wanted.elevationDeg)}`
    : `θ ${angle(wanted.thetaDeg)} φ ${angle(wanted.phiDeg)}`;
}

/** The depths that stand under the expected one. */
function otherDepths(key: string, read: () => Depths): { node: HTMLElement; refresh: () => void } {
  const likely = h('span', { 'data-null-p90': key, title: 'Nine in ten such nulls will be at least this deep' });
  const truth = h('span', { 'data-null-emulated': key, title: 'Its true depth on the emulated array' });
  return {
    node: h('small', { class: 'depths reported' }, likely, truth),
    refresh() {
      const { latched, trueDepthDb } = read();
      setText(likely, `9 in 10: ${fixed(latched?.depthP90Db, 0, ' dB')}`);
      setText(truth, `emulated ${fixed(trueDepthDb, 0, ' dB')}`);
      truth.hidden = !status.value?.simulated;
      truth.classList.toggle('astray', latched !== undefined && trueDepthDb !== undefined && isNullAstray(latched, trueDepthDb));
    },
  };
}

function row(index: number): { node: HTMLElement; refresh: () => void } {
  const [aim, depth] = [
    h('span', { class: 'names', 'data-null-aim': String(index) }),
    h('b', { class: 'reported', 'data-null-depth': String(index) }),
  ];
  const others = otherDepths(String(index), () => depthsOf(index));
  const select = button('', () => selectedNullIndex.set(index));
  select.append(h('b', {}, `N${index + 1}`), aim, depth);
  return {
    node: h(
      'li',
      {},
      select,
      button('×', () => removeNull(index), { class: 'quiet', 'aria-label': `Remove null ${index + 1}` }),
      others.node,
    ),
    refresh() {
      setText(aim, aimText(nulls()[index] ?? {}));
      setText(depth, fixed(latchedNull(index)?.depthDb, 0, ' dB'));
      others.refresh();
      select.setAttribute('aria-pressed', String(index === selectedNullIndex.value));
    },
  };
}

function nullList(): HTMLElement {
  const list = h('ul', { class: 'nulls wide', 'aria-label': 'Nulls' });
  let rows: ReturnType<typeof row>[] = [];
  watch([draft, selectedNullIndex, pattern, array, emulated, status], () => {
    if (rows.length !== nulls().length) {
      rows = nulls().map((_, index) => row(index));
      list.replaceChildren(...rows.map(({ node }) => node));
    }
    for (const { refresh } of rows) refresh();
  });
  return list;
}

type Follow = ReturnType<typeof outcomeNote>['follow'];

function standingRow(kept: PatternNull, follow: Follow): { node: HTMLElement; refresh: () => void } {
  const name = kept.standing ?? '';
  const depth = h('b', { class: 'reported', 'data-standing-depth': name });
  const others = otherDepths(`standing ${name}`, () => depthsOfStanding(kept));
  const width = kept.widthDeg ? `, ${kept.widthDeg}° wide` : '';
  const band = kept.bandwidthHz ? `, over ${kept.bandwidthHz / 1e6} MHz` : '';
  const title = `Every beam gets “${name}”: ${aimText(kept)}${width}${band}`;
  const remove = () => follow(api.removeNull(name).then((latched) => latched.warnings));
  return {
    node: h(
      'li',
      {},
      h('span', { class: 'standing', title }, h('b', {}, name), h('span', {}, aimText(kept)), depth),
      deleteButton(`Remove standing null ${name}`, remove),
      others.node,
    ),
    refresh() {
      setText(depth, fixed(depthsOfStanding(kept).latched?.depthDb, 0, ' dB'));
      others.refresh();
    },
  };
}

function standingList(follow: Follow): HTMLElement {
  const list = h('ul', { class: 'nulls wide', 'aria-label': 'Standing nulls' });
  let rows: ReturnType<typeof standingRow>[] = [];
  watch([standing], () => {
    rows = standingNulls().map((kept) => standingRow(kept, follow));
    list.replaceChildren(...rows.map(({ node }) => node));
  });
  watch([standing, pattern, emulated, status], () => {
    for (const { refresh } of rows) refresh();
  });
  return list;
}

function keepForm(follow: Follow): HTMLElement {
  const name = h('input', { type: 'text', 'aria-label': 'Name to keep the null under', autocomplete: 'off' });
  const keep = h('button', { type: 'submit', title: 'Give every later beam this null, until it is removed' });
  const form = h('form', { class: 'save wide' }, name, keep);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const wanted = selectedNull();
    if (!wanted) return;
    follow(
      moveToStanding(wanted, name.value).then((warnings) => {
        name.value = '';
        return warnings;
      }),
    );
  });
  watch([draft, selectedNullIndex, standing], () => {
    form.hidden = !hasNull();
    name.placeholder = freeNullName();
    setText(keep, `Keep N${selectedNullIndex.value + 1}`);
  });
  return form;
}

/** One angle of a pair. Typing in it restates the null's direction as that pair. */
function angleField<Key extends string, Pair extends Record<Key, number>>(
  label: string,
  key: Key,
  pairOf: (wanted: Aimed, mounting: Mounting) => Pair,
  withPair: (wanted: Aimed, pair: Pair) => Aimed,
): Field {
  const pair = () => {
    const wanted = selectedNull();
    return wanted && array.value && pairOf(wanted, array.value.mounting);
  };
  return numberField(label, {
    unit: '°',
    read: () => pair()?.[key],
    write: (angleDeg) => {
      const before = pair();
      if (before) editNull((wanted) => withPair(wanted, { ...before, [key]: angleDeg }));
    },
  });
}

function extentFields(): HTMLElement[] {
  const writeWidth = (widthDeg?: number) => editNull((wanted) => ({ ...wanted, widthDeg }));
  const writeBandwidth = (bandwidthHz?: number) => editNull((wanted) => ({ ...wanted, bandwidthHz }));
  const width = numberField('Null width', { unit: '°', read: () => selectedNull()?.widthDeg, write: writeWidth, clear: writeWidth });
  const bandwidth = megahertzField('Null bandwidth', () => selectedNull()?.bandwidthHz, writeBandwidth, writeBandwidth);
  for (const { input } of [width, bandwidth]) input.setAttribute('placeholder', '0');
  return [bound('null.widthDeg', width, hasNull), bound('null.bandwidthHz', bandwidth, hasNull)];
}

/** Behind the first beam, and clear of the nulls added in this way before. */
function freeDirection(): Direction {
  const beam = draft.value?.beams[0];
  const { thetaDeg, phiDeg } = beam && array.value ? directionOf(beam, array.value.mounting) : { thetaDeg: 0, phiDeg: 0 };
  return { thetaDeg: thetaDeg < 90 ? 120 : 60, phiDeg: wrapDeg(Math.round(phiDeg) + 180 + 25 * nulls().length) };
}

function depthNote(): HTMLElement {
  const note = h('p', { class: 'hint null-note' });
  watch([draft, selectedNullIndex, pattern, array], () => {
    const modelDb = latchedNull(selectedNullIndex.value)?.modelDepthDb;
    const allowed = modelDb === undefined ? 'more' : `${fixed(modelDb, 0, ' dB')} at N${selectedNullIndex.value + 1}`;
    setText(note, `Expect the depths in bold. The codes allow ${allowed}, but the calibration’s error sets the depth.`);
  });
  return note;
}

/** On a phone the column lies under the map and does not scroll by itself, and the map must stay under the finger. */
function revealInColumn(element: HTMLElement): void {
  const column = element.closest('.column');
  if (column && column.scrollHeight > column.clientHeight) element.scrollIntoView({ block: 'nearest' });
}

export function nullsEditor(): HTMLElement[] {
  const theta = angleField('Null θ', 'thetaDeg', directionOf, withDirection);
  const add = button(
    'Add',
    () => {
      addNull(freeDirection());
      theta.input.focus();
    },
    { class: 'quiet', 'aria-label': 'Add a null' },
  );
  const note = depthNote();
  const outcome = outcomeNote();
  let count = 0;
  watch([draft, standing], () => {
    const hasGrown = nulls().length > count;
    count = nulls().length;
    note.hidden = count === 0;
    add.disabled = count + standingNulls().length >= (array.value?.limits.maxNulls ?? Infinity);
    // The nulls lie below the fold of a small screen. Another client's must not move a field that is in use.
    const isEditing = note.parentElement?.contains(document.activeElement) === true && document.activeElement !== add;
    if (hasGrown && !isEditing) requestAnimationFrame(() => revealInColumn(note));
  });
  return [
    h('div', { class: 'beam-list' }, h('h3', {}, 'Nulls'), add),
    standingList(outcome.follow),
    nullList(),
    bound('null.thetaDeg', theta, hasNull),
    bound('null.phiDeg', angleField('Null φ', 'phiDeg', directionOf, withDirection), hasNull),
    bound('null.azimuthDeg', angleField('Null azimuth', 'azimuthDeg', bearingOf, withBearing), hasNull),
    bound('null.elevationDeg', angleField('Null elevation', 'elevationDeg', bearingOf, withBearing), hasNull),
    ...extentFields(),
    keepForm(outcome.follow),
    outcome.node,
    note,
  ];
}
