/** Long work, written as a generator that yields wherever other work may have a turn. */
export type Steps<Result> = Generator<void, Result, void>;

/** How many bytes a step takes on. That is about a millisecond of work. */
export const STEP_BYTES = 262_144;
/** The same for the items of a rename. */
export const ITEMS_PER_STEP = 500;

export function* mapInSteps<From, To>(list: readonly From[], each: (item: From) => To): Steps<To[]> {
  const results: To[] = [];
  for (const item of list) if (results.push(each(item)) % ITEMS_PER_STEP === 0) yield;
  return results;
}

export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

interface Pace {
  /** How long steps follow each other before other work has a turn. Without it, that is after every step. */
  sliceMs?: number;
  /** It may end the work by throwing. */
  beforeStep?: () => void;
}

/** Lets the event loop turn between steps, so that no caller, timer or signal is held up. */
export async function runInTurns<Result>(
  steps: Steps<Result>,
  { sliceMs = 0, beforeStep }: Pace = {},
): Promise<Result> {
  for (let since = Date.now(); ;) {
    beforeStep?.();
    const step = steps.next();
    if (step.done) return step.value;
    if (Math.abs(Date.now() - since) < sliceMs) continue;
    await new Promise(setImmediate);
    since = Date.now();
  }
}
