/** Long work, written as a generator that yields wherever other work may have a turn. */
export type Yielding<Result> = Generator<void, Result, void>;

/** How many bytes a step takes on. That is about a millisecond of work. */
export const BYTES_PER_YIELD = 262_144;
/** The same for the items of a rename. */
export const ITEMS_PER_YIELD = 500;

export function* mapYielding<From, To>(list: readonly From[], each: (item: From) => To): Yielding<To[]> {
  const results: To[] = [];
  for (const item of list) if (results.push(each(item)) % ITEMS_PER_YIELD === 0) yield;
  return results;
}

export function runWithoutYielding<Result>(steps: Yielding<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

interface YieldOptions {
  /** How long steps follow each other before other work has a turn. Without it, that is after every step. */
  sliceMs?: number;
  /** It may end the work by throwing. */
  beforeResume?: () => void;
}

/** Lets the event loop turn between steps, so that no caller, timer or signal is held up. */
export async function runYielding<Result>(
  steps: Yielding<Result>,
  { sliceMs = 0, beforeResume }: YieldOptions = {},
): Promise<Result> {
  for (let since = Date.now(); ;) {
    beforeResume?.();
    const step = steps.next();
    if (step.done) return step.value;
    if (Math.abs(Date.now() - since) < sliceMs) continue;
    await new Promise(setImmediate);
    since = Date.now();
  }
}
