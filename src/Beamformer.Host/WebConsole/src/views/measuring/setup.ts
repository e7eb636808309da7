// The first step of calibrating: what measures, and how.
import { array } from '../../api/store';
import { editPlan, plan, plannedFrequenciesHz } from '../../control/calibrationPlan';
import { draft } from '../../control/draft';
import { isMeasuring } from '../../control/measuring';
import { watch } from '../../signal';
import { card, h, setText } from '../../ui/dom';
import { numberField, selectField, typedField } from '../../ui/fields';
import { pathNames, probePolarizationNames } from '../../ui/names';
import { following, instrumentField, positionerField, readiness } from './parts';
import { trial } from './trial';

export const methodNames: Record<string, string> = { coherent: 'Coherent', powerOnly: 'Power only', bits: 'Stuck bits too' };

const methodHints: Record<string, string> = {
  coherent: 'Connect the analyser between the array’s feed and a probe antenna.',
  powerOnly: 'A power meter on a probe antenna is enough, but it takes about four times the readings.',
  bits: 'This needs a network analyser, and about ten times the readings.',
};

const maxFrequencies = 64;

/** Takes a list, or from:to:count. */
function parseFrequenciesHz(text: string): number[] | undefined {
  const isRange = text.includes(':');
  let valuesMHz = text
    .split(isRange ? ':' : /[\s,]+/)
    .filter(Boolean)
    .map(Number);
  if (isRange) {
    const [fromMHz = NaN, toMHz = NaN, count = NaN] = valuesMHz;
    if (valuesMHz.length !== 3 || !Number.isInteger(count) || count < 2 || count > maxFrequencies) return undefined;
    valuesMHz = Array.from({ length: count }, (_, index) => fromMHz + ((toMHz - fromMHz) * index) / (count - 1));
  }
  if (!valuesMHz.every((valueMHz) => Number.isFinite(valueMHz) && valueMHz > 0)) return undefined;
  return [...new Set(valuesMHz.map((valueMHz) => Math.round(valueMHz * 1e6)))].sort((a, b) => a - b);
}

function frequenciesField(): HTMLElement {
  const input = h('input', { type: 'text', autocomplete: 'off' });
  const element = following(
    [plan, draft],
    typedField(
      'Frequencies in MHz: a list, or from:to:count',
      input,
      '',
      () =>
        plannedFrequenciesHz()
          .map((frequencyHz) => frequencyHz / 1e6)
          .join(' '),
      (text) => {
        const frequenciesHz = parseFrequenciesHz(text);
        if (!frequenciesHz) return `Type numbers with spaces between, or from:to:count with a count of 2 to ${maxFrequencies}.`;
        editPlan({ frequenciesHz });
        return undefined;
      },
    ),
  );
  element.classList.add('wide');
  return element;
}

function distanceField(): HTMLElement {
  const write = (distanceM?: number) => editPlan({ distanceM });
  const field = numberField('Probe distance', { unit: 'm', decimals: 4, read: () => plan.value.distanceM, write, clear: write });
  field.input.setAttribute('placeholder', 'far field');
  field.element.title = 'From the centre of the array';
  return following([plan], field);
}

export function setupCard(): HTMLElement {
  const hint = h('p', { class: 'hint' });
  const [tryButton, trialNote] = trial(() => plannedFrequenciesHz()[0]);
  const form = h(
    'fieldset',
    { class: 'form body' },
    instrumentField(),
    positionerField(),
    trialNote,
    following(
      [plan],
      selectField(
        'Method',
        methodNames,
        () => plan.value.method,
        (method) => editPlan({ method }),
      ),
    ),
    following(
      [plan],
      selectField(
        'Path measured',
        pathNames,
        () => plan.value.path,
        (path) => editPlan({ path }),
      ),
    ),
    frequenciesField(),
    distanceField(),
    following(
      [plan],
      numberField('Attenuation code', {
        decimals: 0,
        read: () => plan.value.attenuationCode,
        write: (attenuationCode) => editPlan({ attenuationCode }),
      }),
    ),
    following(
      [plan, array],
      selectField(
        'Probe polarisation',
        probePolarizationNames,
        () => (plan.value.polarization ?? 'theta') as keyof typeof probePolarizationNames,
        (polarization) => editPlan({ polarization }),
      ),
      () => array.value?.polarized === true,
    ),
    hint,
  );
  watch([plan], () => setText(hint, methodHints[plan.value.method] ?? ''));
  watch(readiness, () => (form.disabled = isMeasuring()));
  return card('1 · Set up', [tryButton], form);
}
