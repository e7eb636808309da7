// Sizes an array before it is built, and sets two side by side.
import { cancelJob, designFailure, progress, reports, sides } from '../../control/designing';
import { watch } from '../../signal';
import { button, h, setText } from '../../ui/dom';
import { problemNote } from '../measuring/parts';
import { assessCard } from './assessCard';
import { bandChart, sharedCharts } from './charts';
import { coverageMapCard } from './coverageMap';
import { summaryCard } from './summary';
import { wishCard } from './wishCard';

function progressRow(): HTMLElement {
  const caption = h('span');
  const bar = h('progress', { 'aria-label': 'Design progress' });
  const row = h(
    'div',
    { class: 'running wide' },
    h('div', {}, caption, bar),
    button('Stop', cancelJob, { 'aria-label': 'Stop the design' }),
  );
  watch([progress], () => {
    row.hidden = !progress.value;
    setText(caption, progress.value?.stage ?? 'Starting');
    bar.value = progress.value?.fraction ?? 0;
  });
  return row;
}

function results(): HTMLElement {
  const maps = sides.map((_, index) => coverageMapCard(index));
  const bands = sides.map((_, index) => bandChart(index));
  const element = h('div', { class: 'results wide' }, summaryCard(), ...maps, ...bands, ...sharedCharts());
  watch([reports, progress], () => {
    element.hidden = reports.value.length === 0;
    element.classList.toggle('outdated', progress.value !== undefined);
    for (const cards of [maps, bands]) cards.forEach((one, index) => (one.hidden = index >= reports.value.length));
  });
  return element;
}

export function designView(): HTMLElement {
  return h('div', { class: 'measuring design' }, wishCard(), assessCard(), progressRow(), problemNote(designFailure), results());
}
