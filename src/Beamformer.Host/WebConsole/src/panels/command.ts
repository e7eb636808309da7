// The editor of the whole command. One beam's settings are in beam.ts, and the nulls in nulls.ts.
import { array, connection, pattern, scan } from '../api/store';
import { live, refusal } from '../control/commander';
import { draft, edit, revert, steerDraft } from '../control/draft';
import { watch } from '../signal';
import { button, h, setText } from '../ui/dom';
import { checkbox, megahertzField, selectField } from '../ui/fields';
import { frequencyText } from '../ui/format';
import { pathNames, polarizationNames } from '../ui/names';
import { beamEditor } from './beam';
import { bound } from './binding';
import { nullsEditor } from './nulls';

function frequencySlider(): HTMLElement {
  const steps = 100;
  const slider = h('input', { type: 'range', min: '0', max: String(steps), 'aria-label': 'Tune across the band' });
  slider.addEventListener('input', () => {
    const band = array.value?.band;
    if (band) edit({ frequencyHz: Math.round(band.minHz + ((band.maxHz - band.minHz) * slider.valueAsNumber) / steps) });
  });
  watch([array, draft], () => {
    const band = array.value?.band;
    if (!band || !draft.value) return;
    slider.disabled = band.minHz === band.maxHz;
    slider.value = String((steps * (draft.value.frequencyHz - band.minHz)) / (band.maxHz - band.minHz || 1));
    slider.setAttribute('aria-valuetext', frequencyText(draft.value.frequencyHz));
  });
  return slider;
}

function holdLevel(): HTMLElement[] {
  const held = () => draft.value?.holdLevel;
  const end = (label: string, key: 'minHz' | 'maxHz') =>
    bound(
      `holdLevel.${key}`,
      megahertzField(
        label,
        () => held()?.[key],
        (frequencyHz) => {
          const range = held();
          if (range) edit({ holdLevel: { ...range, [key]: frequencyHz } });
        },
      ),
      () => held() !== undefined,
    );
  const toggle = checkbox(
    'Hold the level across a range',
    [draft],
    () => held() !== undefined,
    (on) => edit({ holdLevel: on ? array.value?.band : undefined }),
  );
  return [toggle, end('Hold from', 'minHz'), end('Hold to', 'maxHz')];
}

function bandwidth(): HTMLElement {
  const write = (bandwidthHz?: number) => edit({ bandwidthHz });
  const field = megahertzField('Bandwidth', () => draft.value?.bandwidthHz, write, write);
  field.input.setAttribute('placeholder', '0');
  field.element.title = 'Fits one set of codes over this band about the frequency';
  return bound('bandwidthHz', field);
}

function polarization(): HTMLElement {
  const field = selectField(
    'Polarisation',
    { auto: 'Auto', ...polarizationNames },
    () => draft.value?.polarization ?? 'auto',
    (name) => edit({ polarization: name === 'auto' ? undefined : name }),
  );
  const automatic = field.input.querySelector('option');
  watch([pattern, draft], () => {
    const used = draft.value?.polarization ? undefined : pattern.value?.polarization;
    if (automatic) setText(automatic, used ? `Auto (${polarizationNames[used]})` : 'Auto');
  });
  return bound('polarization', field, () => array.value?.polarized === true);
}

function actions(): HTMLElement {
  const cause = h('span');
  const problem = h('div', { class: 'note error', role: 'alert' }, cause, button('Undo my edits', revert, { class: 'link' }));
  const steer = button('Steer', steerDraft, { class: 'primary' });
  const hint = h('p', { class: 'hint' });
  watch([refusal], () => {
    problem.hidden = !refusal.value;
    setText(cause, `${refusal.value?.status === 400 ? 'Refused: ' : ''}${refusal.value?.message ?? ''}`);
  });
  watch([live, connection, scan], () => {
    steer.disabled = connection.value !== 'open';
    steer.classList.toggle('primary', !live.value);
    const waits = scan.value?.running ? 'Edits wait. Steering ends the scan.' : 'Edits wait until you steer.';
    setText(hint, live.value ? 'The beam is on: edits apply at once.' : waits);
  });
  return h('div', { class: 'actions' }, problem, steer, hint);
}

export function commandPanel(): HTMLElement {
  const compensations = { exact: 'Exact', asymptotic: 'Asymptotic', none: 'None' };
  const form = h(
    'fieldset',
    { class: 'form' },
    bound(
      'frequencyHz',
      megahertzField(
        'Frequency',
        () => draft.value?.frequencyHz,
        (frequencyHz) => edit({ frequencyHz }),
      ),
    ),
    frequencySlider(),
    bound(
      'compensation',
      selectField(
        'Compensation',
        compensations,
        () => draft.value?.compensation ?? 'exact',
        (compensation) => edit({ compensation }),
      ),
    ),
    bound(
      'path',
      selectField(
        'Path',
        pathNames,
        () => draft.value?.path ?? 'transmit',
        (path) => edit({ path }),
      ),
    ),
    bandwidth(),
    polarization(),
    ...holdLevel(),
    ...beamEditor(),
    ...nullsEditor(),
  );
  watch([draft, array], () => (form.disabled = !draft.value || !array.value));
  return h('div', {}, form, actions());
}
