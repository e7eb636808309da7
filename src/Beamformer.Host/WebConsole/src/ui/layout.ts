// The page's frame, and the places where panels and views register.
import { connection } from '../api/store';
import { Signal, watch } from '../signal';
import { button, h } from './dom';

const columns = {
  left: h('aside', { class: 'column left', 'aria-label': 'Controls' }),
  right: h('aside', { class: 'column right', 'aria-label': 'Status and presets' }),
};
const tabs = h('div', { class: 'tabs', role: 'tablist', 'aria-label': 'Views' });
const views = h('div', { class: 'views' });

/** The figures and the open view: what an exported picture shows. */
export const stage = h('main');

export const openView = new Signal('');

/** Adds a panel that folds away, under those already in the column. With `opensWhen`, it starts folded. */
export function addPanel(column: keyof typeof columns, title: string, content: HTMLElement, opensWhen?: Signal<boolean>): void {
  const panel = h('details', { class: 'panel', 'aria-label': title }, h('summary', {}, h('h2', {}, title)), content);
  watch(opensWhen ? [opensWhen] : [], () => (panel.open ||= opensWhen?.value ?? true));
  columns[column].append(panel);
}

/** Adds a tab to the middle of the page. The first one starts open. */
export function addView(title: string, content: HTMLElement): void {
  const id = `view-${tabs.children.length}`;
  const tab = button(title, () => openView.set(title), { role: 'tab', 'aria-controls': id });
  const view = h('div', { id, class: 'view', role: 'tabpanel', 'aria-label': title }, content);
  tabs.append(tab);
  views.append(view);
  if (!openView.value) openView.set(title);
  watch([openView], () => {
    view.hidden = openView.value !== title;
    tab.setAttribute('aria-selected', String(!view.hidden));
  });
}

export function mount(top: HTMLElement, figures: HTMLElement, caption: HTMLElement): void {
  stage.append(figures, h('div', { class: 'tab-row' }, tabs, caption), views);
  document.body.append(top, h('div', { class: 'workspace' }, columns.left, stage, columns.right));
  watch([connection], () => document.body.classList.toggle('stale', connection.value === 'lost'));
}
