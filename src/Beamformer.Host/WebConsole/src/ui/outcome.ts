import { messageOf } from '../api/client';
import { h, setMessage } from './dom';

/** A note of how the last request went: its refusal, or its warnings. */
export function outcomeNote(): { node: HTMLElement; follow: (request: Promise<string[]>) => void } {
  const node = h('p', { role: 'alert', hidden: '' });
  const show = (kind: 'warning' | 'error', text: string) => {
    node.className = `note wide ${kind}`;
    setMessage(node, text);
  };
  return {
    node,
    follow(request) {
      setMessage(node, undefined);
      request.then(
        (warnings) => show('warning', warnings.join(' ')),
        (error: unknown) => show('error', messageOf(error)),
      );
    },
  };
}
