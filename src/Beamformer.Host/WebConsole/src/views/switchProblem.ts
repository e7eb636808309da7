import { switchFailure } from '../control/elements';
import { watch } from '../signal';
import { button, h, setText } from '../ui/dom';

/** Says why an element was not switched, in each view that can switch one. */
export function switchProblem(): HTMLElement {
  const cause = h('span');
  const note = h(
    'div',
    { class: 'note error', role: 'alert' },
    cause,
    button('Dismiss', () => switchFailure.set(undefined), { class: 'link' }),
  );
  watch([switchFailure], () => {
    note.hidden = !switchFailure.value;
    setText(cause, switchFailure.value ?? '');
  });
  return note;
}
