// For views whose data is costly: it is asked for only while the view is open, and one request at a time.
import { messageOf } from '../api/client';
import { Signal, type Source } from '../signal';
import { paintOnChange } from '../ui/dom';

export interface Followed<T> {
  answer: Signal<T | undefined>;
  isAsking: Signal<boolean>;
  /** Why the last request failed. */
  problem: Signal<string | undefined>;
}

export function followed<T>(): Followed<T> {
  return { answer: new Signal<T | undefined>(undefined), isAsking: new Signal(false), problem: new Signal<string | undefined>(undefined) };
}

/** Asks again whenever `subject` gives something else. While it gives nothing, there is no answer. */
export function askWhileOpen<T>(
  view: HTMLElement,
  target: Followed<T>,
  sources: Source[],
  subject: () => unknown,
  ask: () => Promise<T>,
): void {
  let asked: unknown;
  const check = paintOnChange(view, sources, () => {
    const present = subject();
    if (present === undefined) {
      asked = undefined;
      target.answer.set(undefined);
      target.problem.set(undefined);
    }
    if (target.isAsking.value || present === asked) return;
    asked = present;
    target.isAsking.set(true);
    void ask()
      .then(
        (answer) => {
          target.answer.set(subject() === undefined ? undefined : answer);
          target.problem.set(undefined);
        },
        (error: unknown) => {
          target.answer.set(undefined);
          target.problem.set(messageOf(error));
        },
      )
      .finally(() => {
        target.isAsking.set(false);
        check();
      });
  });
  target.isAsking.subscribe(() => view.setAttribute('aria-busy', String(target.isAsking.value)));
}
