import { api, messageOf } from '../api/client';
import { array, presets } from '../api/store';
import type { Command, Preset } from '../api/types';
import { draft, steerWith } from '../control/draft';
import { directionOf } from '../math/beams';
import { watch } from '../signal';
import { button, deleteButton, h, setMessage, setText } from '../ui/dom';
import { counted, fixed, frequencyText } from '../ui/format';

function summaryOf({ frequencyHz, beams }: Command): string {
  const direction = beams.length === 1 && beams[0] && array.value ? directionOf(beams[0], array.value.mounting) : undefined;
  const aim = direction ? `${fixed(direction.thetaDeg, 0, '°')}, ${fixed(direction.phiDeg, 0, '°')}` : counted(beams.length, 'beam');
  return `${frequencyText(frequencyHz)} · ${aim}`;
}

export function presetsPanel(): HTMLElement {
  const name = h('input', {
    type: 'text',
    placeholder: 'Name this command',
    'aria-label': 'Preset name',
    autocomplete: 'off',
    required: '',
  });
  const save = h('button', { type: 'submit' });
  const form = h('form', { class: 'save' }, name, save);
  const problem = h('p', { class: 'note error', role: 'alert', hidden: '' });
  const list = h('ul', { class: 'presets reported' });

  const attempt = (request: Promise<unknown>, done?: () => void) => {
    setMessage(problem, undefined);
    request.then(done, (error: unknown) => setMessage(problem, messageOf(error)));
  };
  const labelSave = () => setText(save, presets.value?.presets.some((preset) => preset.name === name.value.trim()) ? 'Replace' : 'Save');

  function row(preset: Preset): HTMLElement {
    const remove = deleteButton(`Delete ${preset.name}`, () => attempt(api.deletePreset(preset.name)));
    return h(
      'li',
      {},
      h('span', { class: 'name', title: preset.name }, h('b', {}, preset.name), h('small', {}, summaryOf(preset.command))),
      button('Recall', () => steerWith(preset.command, 'key'), {
        'aria-label': `Recall ${preset.name}`,
        title: 'Steer the array to this preset',
      }),
      remove,
    );
  }

  name.addEventListener('input', labelSave);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const typed = name.value;
    if (!draft.value || !typed.trim()) return;
    attempt(api.savePreset(typed.trim(), draft.value), () => {
      if (name.value === typed) name.value = '';
      labelSave();
    });
  });
  watch([presets, array], () => {
    labelSave();
    list.replaceChildren(
      ...(presets.value?.presets ?? []).map(row),
      ...(presets.value?.damaged ?? []).map(({ file, problem: cause }) =>
        h('li', { class: 'note warning' }, `${file} is damaged, and was kept. ${cause}`),
      ),
    );
  });
  return h('div', {}, form, problem, list);
}
