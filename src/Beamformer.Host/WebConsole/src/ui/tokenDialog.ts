import { api, ApiError, messageOf } from '../api/client';
import { needsToken, token } from '../api/token';
import { watch } from '../signal';
import { h, setMessage } from './dom';

/** Not modal, because a modal dialog would take the safe button away. */
export function tokenDialog(): HTMLElement {
  const input = h('input', { type: 'password', 'aria-label': 'Token', autocomplete: 'off', required: '' });
  const problem = h('p', { class: 'note error', role: 'alert', hidden: '' });
  const form = h(
    'form',
    {},
    h('h2', {}, 'This service needs its token'),
    h('p', { class: 'hint' }, 'It is the one that the service was started with. This tab keeps it until it closes.'),
    input,
    problem,
    h('button', { type: 'submit', class: 'primary' }, 'Connect'),
  );
  const dialog = h('dialog', { class: 'token', 'aria-label': 'Token needed' }, form);

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const typed = input.value.trim();
    // A header cannot carry anything but printable ASCII.
    if (/[^ -~]/.test(typed)) {
      setMessage(problem, 'A token has only printable ASCII characters.');
      input.select();
      return;
    }
    setMessage(problem, undefined);
    api.probe(typed).then(
      () => {
        token.set(typed);
        needsToken.set(false);
      },
      (error: unknown) => {
        setMessage(problem, error instanceof ApiError && error.status === 401 ? 'That is not the token.' : messageOf(error));
        input.select();
      },
    );
  });
  watch([needsToken], () => {
    dialog.open = needsToken.value;
    input.value = '';
    if (dialog.open) input.focus();
  });
  return dialog;
}
