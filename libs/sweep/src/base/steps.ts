import { setImmediate as nextTurn } from 'node:timers/promises';

/** Long work that yields wherever it may be interrupted. */
export type Steps<Result> = Generator<void, Result>;

/** An item with a hundred long options takes a third of a millisecond. */
const ITEMS_PER_STEP = 50;
const TURN_MS = 20;

export function* times(count: number, action: (index: number) => void): Steps<void> {
  for (let index = 0; index < count; index++) {
    action(index);
    if (index % ITEMS_PER_STEP === 0) yield;
  }
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Lets the event loop turn every few milliseconds. */
export async function inTurns<Result>(steps: Steps<Result>): Promise<Result> {
  for (let turnedMs = performance.now(); ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - turnedMs < TURN_MS) continue;
    await nextTurn();
    turnedMs = performance.now();
  }
}
