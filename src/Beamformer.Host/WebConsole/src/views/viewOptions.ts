// The less usual ways to show the pattern. They stay folded away until they are asked for.
import { Signal, watch } from '../signal';
import { button, h, setText } from '../ui/dom';
import { segments } from '../ui/fields';
import { type MapAxes, mapAxes, rangeDb, shown, showsPhase, showsPolar } from './display';
import { held, hold } from './held';

const id = 'view-options';
const isOpen = new Signal(false);

export function viewOptionsToggle(): HTMLElement {
  const toggle = button('View', () => isOpen.set(!isOpen.value), {
    class: 'quiet view-toggle',
    'aria-controls': id,
    title: 'Sky view, phase, range, polar cuts and a held trace',
  });
  watch([isOpen], () => toggle.setAttribute('aria-expanded', String(isOpen.value)));
  return toggle;
}

function holding(): HTMLElement {
  const take = button('Hold', hold, { title: 'Keep these cuts, to compare later beams with' });
  const release = button('Release', () => held.set(undefined));
  const description = h('small', { 'data-held': '' });
  watch([held, shown], () => {
    take.disabled = !shown.value;
    release.hidden = description.hidden = !held.value;
    setText(description, `Held: ${held.value?.description ?? ''}`);
  });
  return h('div', { class: 'holding' }, take, release, description);
}

export function viewOptions(): HTMLElement {
  const shape = segments('Shape of the cuts', showsPolar, [
    [false, 'Flat cuts'],
    [true, 'Polar'],
  ]);
  const bar = h(
    'div',
    { id, class: 'view-options', role: 'group', 'aria-label': 'View options' },
    segments<MapAxes>('Axes of the map', mapAxes, [
      ['array', 'θ, φ'],
      ['bearing', 'Az, el'],
      ['sky', 'Sky'],
    ]),
    segments('Quantity shown', showsPhase, [
      [false, 'Level'],
      [true, 'Phase'],
    ]),
    segments('Range', rangeDb, [
      [25, '25 dB'],
      [40, '40 dB'],
      [60, '60 dB'],
    ]),
    shape,
    holding(),
  );
  // A phase makes no radius.
  watch([showsPhase], () => shape.querySelectorAll('button').forEach((choice) => (choice.disabled = showsPhase.value)));
  watch([isOpen], () => (bar.hidden = !isOpen.value));
  return bar;
}
