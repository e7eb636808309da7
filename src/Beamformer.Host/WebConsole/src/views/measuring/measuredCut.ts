// Measures a cut of the beam, and draws it over the prediction.
import type { MeasuredPattern } from '../../api/measuringTypes';
import type { Direction, Schemas } from '../../api/types';
import { draft } from '../../control/draft';
import { probeMovesItself } from '../../control/instrument';
import { canMeasure, finished, measure } from '../../control/measuring';
import { aligned } from '../../math/traces';
import { Signal, watch } from '../../signal';
import { button, card, h, setText } from '../../ui/dom';
import { numberField, selectField } from '../../ui/fields';
import { fixed, frequencyText } from '../../ui/format';
import { chartCard, legend, type Line } from '../chart';
import { nullCard } from './nullCard';
import { directionFields, following, instrumentField, positionerField, progressOf, readiness } from './parts';
import { trial } from './trial';

const cutNames: Record<MeasuredPattern['cut'], string> = { theta: 'Along θ', cross: 'Across θ', azimuth: 'In azimuth' };
const lines: Line[] = [
  { name: 'Predicted', colour: 'series-2', dash: [3, 4], widthPx: 1.5 },
  { name: 'Measured', colour: 'series-1', widthPx: 2 },
  { name: 'Held', colour: 'series-3', widthPx: 1.25 },
];

function settingsCard(): HTMLElement {
  const settings = new Signal<Omit<Schemas['PatternRequest'], 'command'>>({ stepDeg: 2 });
  const edit = (change: typeof settings.value) => settings.set({ ...settings.value, ...change });
  const probe = new Signal<Direction>({ thetaDeg: 90, phiDeg: 0 });
  const setSpan = (spanDeg?: number) => edit({ spanDeg });
  const span = numberField('Span of the cut', { unit: '°', read: () => settings.value.spanDeg, write: setSpan, clear: setSpan });
  span.input.setAttribute('placeholder', 'all in reach');
  const step = numberField('Step of the cut', { unit: '°', read: () => settings.value.stepDeg, write: (stepDeg) => edit({ stepDeg }) });
  const [tryButton, trialNote] = trial(() => draft.value?.frequencyHz);
  const start = button(
    'Measure the cut',
    () => {
      if (draft.value)
        void measure('pattern', {
          pattern: { ...settings.value, command: draft.value, probe: probeMovesItself() ? undefined : probe.value },
        });
    },
    { class: 'primary' },
  );
  const hint = h('p', { class: 'hint' });
  watch(readiness, () => {
    start.disabled = !canMeasure();
    const how = probeMovesItself()
      ? 'The probe goes round the beam in the editor.'
      : 'The beam in the editor is swept past the fixed probe, without its nulls.';
    setText(hint, `${how} The array radiates meanwhile, and ends safe.`);
  });
  return card(
    'Measure a cut',
    [tryButton, start],
    h(
      'div',
      { class: 'form across body' },
      instrumentField(),
      positionerField(),
      following(
        [settings],
        selectField(
          'Cut',
          { usual: 'Automatic', ...cutNames },
          () => settings.value.cut ?? 'usual',
          (cut) => edit({ cut: cut === 'usual' ? undefined : cut }),
        ),
      ),
      following([settings], span),
      following([settings], step),
      ...directionFields('Probe', probe, () => !probeMovesItself()),
      hint,
      trialNote,
      progressOf('pattern'),
    ),
  );
}

export function measuredCutView(): HTMLElement {
  const cut = new Signal<MeasuredPattern | undefined>(undefined);
  finished.subscribe(() => cut.set(finished.value?.pattern ?? cut.value));
  const held = new Signal<MeasuredPattern | undefined>(undefined);
  const key = legend(lines);
  const chart = chartCard({
    title: 'Measured cut, dB',
    lines,
    sources: [cut, held],
    xName: 'offset',
    xUnit: '°',
    xSteps: [1, 2, 5, 15, 30, 45, 60, 90, 180],
    resting: key,
    data: () =>
      cut.value && {
        ...aligned([
          { x: cut.value.offsetsDeg, y: cut.value.predictedDb },
          { x: cut.value.offsetsDeg, y: cut.value.measuredDb },
          held.value && { x: held.value.offsetsDeg, y: held.value.measuredDb },
        ]),
        yRange: [-50, Math.max(0, ...cut.value.measuredDb) + 3],
      },
    readout: (offsetDeg, [predictedDb, measuredDb, heldDb]) =>
      `${fixed(offsetDeg, 1)}°: ${fixed(measuredDb, 1)}, predicted ${fixed(predictedDb, 1)}${held.value ? `, held ${fixed(heldDb, 1)}` : ''}`,
  });
  const hold = button('', () => held.set(held.value ? undefined : cut.value), {
    class: 'quiet',
    title: 'A held cut stays, to compare the next with',
  });
  watch([held], () => {
    setText(hold, held.value ? 'Release' : 'Hold');
    key.lastElementChild?.toggleAttribute('hidden', !held.value);
  });
  chart.querySelector('header')?.append(hold);
  const caption = h('footer', { class: 'hint', 'data-readout': 'cut' });
  cut.subscribe(() =>
    setText(
      caption,
      cut.value
        ? `${cutNames[cut.value.cut]} at ${frequencyText(cut.value.frequencyHz)}, ${cut.value.offsetsDeg.length} readings, scaled to fit the prediction`
        : '',
    ),
  );
  chart.append(caption);
  // An empty plot would push the null's card out of sight.
  watch([cut], () => (chart.hidden = !cut.value));
  return h('div', { class: 'measuring cut' }, settingsCard(), chart, nullCard());
}
