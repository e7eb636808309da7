// The list of beams, and the settings of the selected one.
import { array, pattern } from '../api/store';
import type { Beam, Coefficient, Mounting } from '../api/types';
import { draft, edit, editBeam, selectedBeam, selectedIndex } from '../control/draft';
import {
  beamBeside,
  bearingOf,
  directionOf,
  flatTopWidthDeg,
  takesOrder,
  withBearing,
  withDirection,
  withFlatTop,
  withKind,
} from '../math/beams';
import { watch } from '../signal';
import { button, h } from '../ui/dom';
import { numberField, selectField, typedField } from '../ui/fields';
import { counted } from '../ui/format';
import { bound } from './binding';

const kinds = {
  pencil: 'Pencil',
  difference: 'Difference',
  shaped: 'Shaped',
  phaseMode: 'Phase mode',
  coefficients: 'Coefficients',
  maxGain: 'Maximum gain',
  phaseOnly: 'Phase only',
};
const kindOf = () => selectedBeam()?.kind ?? 'pencil';
const isKind = (kind: string) => () => kindOf() === kind;
const hasOrder = () => takesOrder(kindOf());

function beamList(): HTMLElement {
  const beams = () => draft.value?.beams ?? [];
  const chips = h('div', { class: 'chips', role: 'group', 'aria-label': 'Beams' });
  const add = button(
    'Add',
    () => {
      const last = beams().at(-1);
      if (!last || !array.value) return;
      edit({ beams: [...beams(), beamBeside(last, array.value.mounting)] });
      selectedIndex.set(beams().length - 1);
    },
    { class: 'quiet', 'aria-label': 'Add a beam' },
  );
  const remove = button('Remove', () => edit({ beams: beams().filter((_, index) => index !== selectedIndex.value) }), {
    class: 'quiet',
    'aria-label': 'Remove this beam',
  });
  watch([draft, selectedIndex, array], () => {
    if (chips.children.length !== beams().length) {
      chips.replaceChildren(
        ...beams().map((_, index) => button(String(index + 1), () => selectedIndex.set(index), { 'aria-label': `Beam ${index + 1}` })),
      );
    }
    [...chips.children].forEach((chip, index) => chip.setAttribute('aria-pressed', String(index === selectedIndex.value)));
    add.disabled = beams().length >= (array.value?.limits.maxBeams ?? 0);
    remove.disabled = beams().length <= 1;
  });
  return h('div', { class: 'beam-list' }, h('h3', {}, 'Beam'), chips, add, remove);
}

/** One angle of a pair. Typing in it restates the beam's direction as that pair. */
function angle<K extends string, Pair extends Record<K, number>>(
  label: string,
  key: K,
  pairOf: (beam: Beam, mounting: Mounting) => Pair,
  withPair: (beam: Beam, pair: Pair) => Beam,
): HTMLElement {
  const pair = () => {
    const beam = selectedBeam();
    return beam && array.value && pairOf(beam, array.value.mounting);
  };
  return bound(
    `beam.${key}`,
    numberField(label, {
      unit: '°',
      read: () => pair()?.[key],
      write: (angleDeg) => {
        const before = pair();
        if (before) editBeam((beam) => withPair(beam, { ...before, [key]: angleDeg }));
      },
    }),
  );
}

type NumberKey = 'rollDeg' | 'gainDb' | 'phaseDeg' | 'order' | 'sidelobeDb' | 'l' | 'm' | 'activeAngleDeg';

function setting(label: string, key: NumberKey, unit: string, fallback: () => string, applies?: () => boolean): HTMLElement {
  const write = (value?: number) => editBeam((beam) => ({ ...beam, [key]: value }));
  const field = numberField(label, { unit, read: () => selectedBeam()?.[key], write, clear: write });
  watch([pattern, draft, selectedIndex], () => field.input.setAttribute('placeholder', fallback()));
  return bound(`beam.${key}`, field, applies);
}

function automaticOrder(): string {
  const order = pattern.value?.beams[selectedIndex.value]?.order;
  return order === undefined ? 'auto' : `auto (${order})`;
}

function coefficientsField(): HTMLElement {
  const read = () => (selectedBeam()?.coefficients ?? []).map(({ l, m, re = 0, im = 0 }) => [l, m, re, im].join(' ')).join('\n');
  const field = typedField('Modes, one a line: l m re im', h('textarea', { rows: '3', spellcheck: 'false' }), '', read, (text) => {
    const coefficients: Coefficient[] = [];
    for (const line of text.split('\n').filter((each) => each.trim())) {
      const numbers = line
        .trim()
        .split(/[\s,]+/)
        .map(Number);
      const [l, m, re, im = 0] = numbers;
      if (l === undefined || m === undefined || re === undefined || numbers.length > 4 || !numbers.every(Number.isFinite)) {
        return `"${line}" is not l, m, re and im.`;
      }
      coefficients.push({ l, m, re, im });
    }
    editBeam((beam) => ({ ...beam, coefficients }));
    return undefined;
  });
  field.element.classList.add('wide');
  return bound('beam.coefficients', field, isKind('coefficients'));
}

/** A table from elsewhere stays as it is until a width is typed over it. */
function flatTopField(): HTMLElement {
  const field = numberField('Flat-top width', {
    unit: '°',
    read: () => flatTopWidthDeg(selectedBeam() ?? {}),
    write: (widthDeg) => editBeam((beam) => withFlatTop(beam, widthDeg)),
  });
  field.element.classList.add('wide');
  watch([draft, selectedIndex], () =>
    field.input.setAttribute('placeholder', `a table of ${counted(selectedBeam()?.gains?.length ?? 0, 'gain')}`),
  );
  return bound('beam.gains', field, isKind('shaped'));
}

export function beamEditor(): HTMLElement[] {
  const taperOf = () => selectedBeam()?.taper ?? 'none';
  const taper = selectField('Taper', { none: 'None', chebyshev: 'Chebyshev', hann: 'Hann' }, taperOf, (name) =>
    editBeam((beam) => ({ ...beam, taper: name, sidelobeDb: undefined })),
  );
  const kind = selectField('Kind', kinds, kindOf, (name) => editBeam((beam) => withKind(beam, name)));
  kind.element.classList.add('wide');
  return [
    beamList(),
    angle('θ from +z', 'thetaDeg', directionOf, withDirection),
    angle('φ from +x', 'phiDeg', directionOf, withDirection),
    angle('Azimuth', 'azimuthDeg', bearingOf, withBearing),
    angle('Elevation', 'elevationDeg', bearingOf, withBearing),
    bound('beam.kind', kind),
    flatTopField(),
    setting('Order', 'order', '', automaticOrder, hasOrder),
    bound('beam.taper', taper, hasOrder),
    setting(
      'Sidelobes at',
      'sidelobeDb',
      'dB',
      () => '-30',
      () => taperOf() === 'chebyshev',
    ),
    setting('Active within', 'activeAngleDeg', '°', () => '90', isKind('phaseOnly')),
    setting('Degree l', 'l', '', () => '', isKind('phaseMode')),
    setting('Mode m', 'm', '', () => '0', isKind('phaseMode')),
    coefficientsField(),
    h(
      'div',
      { class: 'triple' },
      setting('Roll', 'rollDeg', '°', () => '0'),
      setting('Gain', 'gainDb', 'dB', () => '0'),
      setting('Phase', 'phaseDeg', '°', () => '0'),
    ),
  ];
}
