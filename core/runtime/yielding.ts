/** Long work, written as a generator that yields wherever the event loop may run. */
export type Yielding<Result> = Generator<void, Result, void>;

/** How many bytes to process between yields. That is about a millisecond of work. */
export const BYTES_PER_YIELD = 262_144;
/** How many items of a rename to process between yields. */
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
  /** How long to keep going before the event loop may run. By default it runs at every yield. */
  sliceMs?: number;
  /** Called before each step. It may throw to abort the work. */
  beforeResume?: () => void;
  /** Called each time that the event loop has run. It may throw too. */
  onPause?: () => void;
}

/** Runs the work and lets the event loop run at its yields, so that no caller, timer or signal is held up. */
export async function runYielding<Result>(
  steps: Yielding<Result>,
  { sliceMs = 0, beforeResume, onPause }: YieldOptions = {},
): Promise<Result> {
  for (let since = Date.now(); ;) {
    beforeResume?.();
    const step = steps.next();
    if (step.done) return step.value;
    if (Math.abs(Date.now() - since) < sliceMs) continue;
    await new Promise(setImmediate);
    onPause?.();
    since = Date.now();
  }
}
