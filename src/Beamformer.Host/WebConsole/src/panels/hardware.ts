import { pattern, status, unreadable } from '../api/store';
import type { Link } from '../api/types';
import { Signal, watch } from '../signal';
import { h, setText } from '../ui/dom';
import { absent, capitalised, counted, durationText, fixed } from '../ui/format';

function linkRow(link: Link): HTMLElement {
  const hottestC = Math.max(...link.temperatures.map((chip) => chip.temperatureC));
  const facts = [
    link.simulated && link.kind !== 'simulated' ? `${link.kind}, simulated` : link.kind,
    link.latencyUs !== undefined && `${durationText(link.latencyUs)} latency`,
    link.maxUpdateRateHz !== undefined && `up to ${fixed(link.maxUpdateRateHz, 0, ' Hz')}`,
    link.faults > 0 && counted(link.faults, 'fault'),
    link.retries > 0 && counted(link.retries, 'retry', 'retries'),
    link.temperatures.length > 0 && fixed(hottestC, 0, ' °C'),
  ];
  return h(
    'li',
    { class: link.up ? 'up' : 'down' },
    h('span', { class: 'name' }, h('b', {}, link.name), ' ', h('small', {}, facts.filter(Boolean).join(' · '))),
    h('span', { class: 'health' }, link.up ? 'Up' : 'Down'),
    ...(link.cause ? [h('p', {}, link.cause)] : []),
  );
}

export function hardwarePanel(): HTMLElement {
  const rows: [string, () => string | undefined][] = [
    ['Frame', () => status.value?.sequence.toString()],
    ['Path', () => status.value?.path],
    ['Set by', () => status.value?.commandedBy],
    ['Set at', () => status.value?.commandedAt && new Date(status.value.commandedAt).toLocaleTimeString()],
    [
      'Solve, latch',
      () => status.value?.timing && `${durationText(status.value.timing.solveUs)}, ${durationText(status.value.timing.latchUs)}`,
    ],
  ];
  const facts = h(
    'dl',
    {},
    ...rows.flatMap(([name, read]) => {
      const value = h('dd');
      watch([status], () => setText(value, read() ?? absent));
      return [h('dt', {}, name), value];
    }),
  );

  const links = new Signal<Link[]>([]);
  const list = h('ul', { class: 'links', 'aria-label': 'Links' });
  status.subscribe(() => links.setIfDifferent(status.value?.links ?? []));
  links.subscribe(() => list.replaceChildren(...links.value.map(linkRow)));
  return h('div', { class: 'reported' }, list, facts);
}

export function warningsPanel(): HTMLElement {
  const texts = new Signal<string[]>([]);
  const list = h('div', { class: 'warnings reported', 'aria-live': 'polite' });
  watch([status, pattern, unreadable], () => {
    const fault = status.value?.lastFault;
    const all = [
      fault && `Last fault: ${fault}`,
      ...Object.values(unreadable.value),
      // A notice about the stored state has a banner of its own.
      ...(status.value?.warnings ?? []).filter((text) => !status.value?.stateNotices?.some((notice) => notice.message === text)),
      ...(pattern.value?.warnings ?? []),
    ];
    texts.setIfDifferent([...new Set(all.filter((text) => text !== undefined))]);
  });
  watch([texts], () => {
    const notes = texts.value.map((text) => h('p', { class: 'note warning' }, capitalised(text)));
    list.replaceChildren(...(notes.length > 0 ? notes : [h('p', { class: 'hint' }, 'None.')]));
  });
  return list;
}
