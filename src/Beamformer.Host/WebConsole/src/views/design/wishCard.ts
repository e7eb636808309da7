// From a band, a directivity and a sky to the smallest array.
import { design, designed, progress, wish, type WishDraft } from '../../control/designing';
import { download } from '../../export/download';
import { watch } from '../../signal';
import { button, card, h, setText } from '../../ui/dom';
import { megahertzField, numberField } from '../../ui/fields';
import { counted, fixed } from '../../ui/format';
import { following } from '../measuring/parts';

const change = (part: Partial<WishDraft>) => wish.set({ ...wish.value, ...part });

function wishFields(): HTMLElement[] {
  const writeElevation = (minElevationDeg?: number) => change({ minElevationDeg });
  const elevation = numberField('Lowest elevation', {
    unit: '°',
    read: () => wish.value.minElevationDeg,
    write: writeElevation,
    clear: writeElevation,
  });
  elevation.input.setAttribute('placeholder', 'all');
  const fields = [
    megahertzField(
      'Lowest frequency',
      () => wish.value.minHz,
      (minHz) => change({ minHz }),
    ),
    megahertzField(
      'Highest frequency',
      () => wish.value.maxHz,
      (maxHz) => change({ maxHz }),
    ),
    numberField('Least directivity', {
      unit: 'dBi',
      read: () => wish.value.directivityDbi,
      write: (directivityDbi) => change({ directivityDbi }),
    }),
    elevation,
  ];
  return fields.map((field) => following([wish], field));
}

function proposal(): HTMLElement {
  const headline = h('b');
  const detail = h('span', { class: 'hint' });
  const save = button('Save configuration', () => {
    if (designed.value) download('design.json', new Blob([designed.value.configuration], { type: 'application/json' }));
  });
  const notes = h('div', { class: 'stack' });
  const line = h('div', { class: 'proposal' }, h('p', { role: 'status', 'aria-label': 'Proposed array' }, headline, detail), save);
  const element = h('div', { class: 'stack wide' }, line, notes);
  watch([designed], () => {
    const report = designed.value;
    element.hidden = !report;
    if (!report) return;
    const shape = report.maxThetaDeg === undefined ? 'a sphere' : `a dome down to θ ${report.maxThetaDeg}°,`;
    setText(headline, `${counted(report.elements, 'element')} on ${shape} of radius ${report.radiusM} m`);
    setText(detail, `${fixed(report.worstDirectivityDbi, 2, ' dBi')} at worst. The rule of thumb gives ${report.ruleOfThumbElements}.`);
    notes.replaceChildren(...report.warnings.map((text) => h('p', { class: 'note warning' }, text)));
  });
  return element;
}

export function wishCard(): HTMLElement {
  const start = button('Design', () => void design(), { class: 'primary' });
  watch([progress], () => (start.disabled = progress.value !== undefined));
  const aside = h('span', { class: 'hint' }, 'Nothing here touches the live array');
  return card('What to build', [aside], h('div', { class: 'form across body' }, ...wishFields(), start, proposal()));
}
