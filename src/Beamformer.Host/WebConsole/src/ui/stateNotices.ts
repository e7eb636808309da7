// Doubts about the stored state, kept in sight until someone settles them.
import { api, messageOf } from '../api/client';
import { status } from '../api/store';
import type { StateNotice } from '../api/types';
import { Signal, watch } from '../signal';
import { button, h, setMessage } from './dom';

function rowOf({ kind, folder, message, canAdopt }: StateNotice): HTMLElement {
  const failure = h('strong', { hidden: '' });
  const settle = (request: Promise<unknown>) => void request.catch((error: unknown) => setMessage(failure, messageOf(error)));
  const actions: HTMLElement[] = [];
  if (canAdopt) actions.push(button('Adopt', () => settle(api.adoptState(folder))));
  if (kind === 'leftBehind') actions.push(button('Dismiss', () => settle(api.dismissState(folder))));
  return h('div', { class: 'alarm notice', role: 'alert' }, h('span', {}, message), failure, ...actions);
}

export function stateNotices(): HTMLElement {
  const rows = h('div');
  // Rebuilding the rows at every status would swallow clicks.
  const shown = new Signal<StateNotice[]>([]);
  shown.subscribe(() => rows.replaceChildren(...shown.value.map(rowOf)));
  watch([status], () => shown.setIfDifferent(status.value?.stateNotices ?? []));
  return rows;
}
