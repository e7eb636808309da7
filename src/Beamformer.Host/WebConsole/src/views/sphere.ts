// The card around the 3-D view. three.js loads late, so the controls never wait for it, and only where WebGL works.
import { switchesElements } from '../control/elements';
import { Signal, watch } from '../signal';
import { card, h, setText } from '../ui/dom';
import { checkbox, segments } from '../ui/fields';
import { colouredBy, elementKey } from './elementColours';
import { switchProblem } from './switchProblem';

export function sphereCard(): HTMLElement {
  const showsLobes = new Signal(true);
  const canvas = h('canvas', {
    tabindex: '0',
    role: 'application',
    'aria-label': '3-D view. Drag the sphere to steer. Drag beside it, or use the arrow keys, to turn the view.',
  });
  const plot = h(
    'div',
    { class: 'plot reported' },
    canvas,
    h(
      'div',
      { class: 'corner' },
      checkbox(
        'Pattern',
        [showsLobes],
        () => showsLobes.value,
        (on) => showsLobes.set(on),
      ),
      elementKey(),
    ),
    h(
      'div',
      { class: 'corner upper' },
      checkbox(
        'Switch elements',
        [switchesElements],
        () => switchesElements.value,
        (on) => switchesElements.set(on),
      ),
    ),
  );
  const choice = segments('Colour the elements by', colouredBy, [
    ['phase', 'Phase'],
    ['attenuation', 'Attenuation'],
  ]);
  const hint = h('footer', { class: 'hint' });
  watch([switchesElements], () =>
    setText(hint, switchesElements.value ? 'Click an element to switch it off or on.' : 'Drag the sphere to steer, or beside it to turn.'),
  );

  const giveUp = (headline: string) => {
    plot.replaceChildren(
      h('div', { class: 'invitation' }, h('b', {}, headline), h('span', {}, 'The map and the cuts show the same pattern.')),
    );
    choice.hidden = hint.hidden = true;
  };
  // The drawing is kept so that it can be exported.
  const context = canvas.getContext('webgl2', { antialias: true, preserveDrawingBuffer: true });
  if (context) {
    import('./scene/scene')
      .then(({ showScene }) => showScene(plot, canvas, context, showsLobes))
      .catch(() => giveUp('The 3-D view did not load'));
  } else {
    giveUp('The 3-D view needs WebGL');
  }
  return card('3-D', [choice], plot, switchProblem(), hint);
}
