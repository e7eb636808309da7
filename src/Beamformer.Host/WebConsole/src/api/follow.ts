// Keeps asking the service a question that changes quickly, such as what lies under the cursor.
import { Signal, type Source, watch } from '../signal';
import { messageOf } from './client';

const leastRestMs = 30;

/** An earlier answer stands in for this long, so that a drag does not flicker. */
const staleMs = 400;

export type Answered<Question, Answer> = { question: Question; answer?: Answer; problem?: string } | undefined;

/** One request at a time, each followed by a rest as long as it took. With no question there is no answer. */
export function follow<Question, Answer>(
  sources: Source[],
  questionNow: () => Question | undefined,
  ask: (question: Question) => Promise<Answer>,
): Signal<Answered<Question, Answer>> {
  const latest = new Signal<Answered<Question, Answer>>(undefined);
  let waiting: Question | undefined;
  let isAsking = false;
  let withdrawals = 0;
  let expiry: number | undefined;

  const expireSoon = () => (expiry ??= setTimeout(() => latest.set(undefined), staleMs));

  async function askInTurn(): Promise<void> {
    isAsking = true;
    while (waiting !== undefined) {
      const question = waiting;
      const withdrawalsBefore = withdrawals;
      const startMs = performance.now();
      waiting = undefined;
      const outcome = await ask(question).then(
        (answer) => ({ answer }),
        (error: unknown) => ({ problem: messageOf(error) }),
      );
      if (withdrawals === withdrawalsBefore) accept({ question, ...outcome });
      await new Promise((resolve) => setTimeout(resolve, Math.max(leastRestMs, performance.now() - startMs)));
    }
    isAsking = false;
  }

  function accept(answered: Answered<Question, Answer>): void {
    clearTimeout(expiry);
    expiry = undefined;
    latest.set(answered);
    if (waiting !== undefined) expireSoon();
  }

  watch(sources, () => {
    waiting = questionNow();
    if (waiting === undefined) {
      withdrawals++;
      accept(undefined);
      return;
    }
    expireSoon();
    if (!isAsking) void askInTurn();
  });
  return latest;
}
