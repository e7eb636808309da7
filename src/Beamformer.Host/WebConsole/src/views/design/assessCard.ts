// Which arrays to assess, with what beam, and under which errors.
import type { AssessmentSettings } from '../../api/design';
import type { Beam } from '../../api/types';
import { assess, progress, settings, type Side, sides } from '../../control/designing';
import { watch } from '../../signal';
import { button, card, h, setText } from '../../ui/dom';
import { numberField, selectField } from '../../ui/fields';
import { filePicker, following } from '../measuring/parts';

type NumberKey = Exclude<keyof AssessmentSettings, 'beam' | 'command'>;
type Shape = 'pencil' | 'chebyshev' | 'maxGain';

const shapeNames: Record<Shape, string> = { pencil: 'Pencil', chebyshev: 'Chebyshev', maxGain: 'Max gain' };
const shapes: Record<Shape, Beam> = { pencil: {}, chebyshev: { taper: 'chebyshev' }, maxGain: { kind: 'maxGain' } };

const beam = (): Beam => settings.value.beam ?? {};
const change = (part: AssessmentSettings) => settings.set({ ...settings.value, ...part });

function shape(): Shape {
  if (beam().kind === 'maxGain') return 'maxGain';
  return beam().taper === 'chebyshev' ? 'chebyshev' : 'pencil';
}

/** An empty field asks for the service's default, which its placeholder shows. */
function optionalField(
  label: string,
  unit: string,
  byDefault: string,
  read: () => number | undefined,
  write: (value?: number) => void,
  applies?: () => boolean,
): HTMLElement {
  const field = numberField(label, { unit, read, write, clear: write });
  field.input.setAttribute('placeholder', byDefault);
  return following([settings], field, applies);
}

function settingField(label: string, key: NumberKey, unit: string, byDefault: string): HTMLElement {
  const write = (value?: number) => change({ [key]: value });
  return optionalField(label, unit, byDefault, () => settings.value[key], write);
}

function beamField(label: string, key: 'order' | 'sidelobeDb', unit: string, byDefault: string, applies: () => boolean): HTMLElement {
  const write = (value?: number) => change({ beam: { ...beam(), [key]: value } });
  return optionalField(label, unit, byDefault, () => beam()[key], write, applies);
}

function sideFields({ letter, source, file }: Side): HTMLElement[] {
  const names = { ...(letter !== sides[0].letter && { none: 'None' }), live: 'This array', design: 'The design', file: 'A file' };
  const choice = selectField<string>(
    `Array ${letter}`,
    names,
    () => source.value,
    (value) => source.set(value as typeof source.value),
  );
  const [choose, input] = filePicker('', { accept: '.json,.jsonc', 'aria-label': `Configuration ${letter}` }, ([first]) => file.set(first));
  choose.classList.add('names');
  watch([source, file], () => {
    choose.hidden = source.value !== 'file';
    setText(choose, file.value?.name ?? 'Choose a file…');
  });
  return [following([source], choice), choose, input];
}

function moreSettings(): HTMLElement {
  const shapeField = selectField('Assessed beam', shapeNames, shape, (chosen) => change({ beam: shapes[chosen] }));
  const fields = [
    following([settings], shapeField),
    beamField('Its order', 'order', '', 'auto', () => shape() !== 'maxGain'),
    beamField('Its sidelobes', 'sidelobeDb', 'dB', '−30', () => shape() === 'chebyshev'),
    settingField('Sky above', 'minElevationDeg', '°', 'auto'),
    settingField('Phase error, RMS', 'phaseErrorDeg', '°', '5'),
    settingField('Gain error, RMS', 'gainErrorDb', 'dB', '0.5'),
    settingField('Dead share', 'deadPercent', '%', '2'),
    settingField('Sidelobe limit', 'sidelobeLimitDb', 'dB', 'auto'),
    settingField('Loss limit', 'lossLimitDb', 'dB', '1'),
    settingField('Arrays to draw', 'trials', '', 'auto'),
    settingField('Seed of errors', 'seed', '', '1'),
  ];
  return h('details', { class: 'wide' }, h('summary', {}, 'Beam, sky and errors'), h('div', { class: 'form across' }, ...fields));
}

export function assessCard(): HTMLElement {
  const start = button('Assess', () => void assess(), { class: 'primary' });
  watch([progress], () => (start.disabled = progress.value !== undefined));
  return card('What to assess', [], h('div', { class: 'form across body' }, ...sides.flatMap(sideFields), start, moreSettings()));
}
