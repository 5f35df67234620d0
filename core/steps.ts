/** Long work, written as a generator that yields wherever other work may have a turn. */
export type Steps<Result> = Generator<void, Result, void>;

/** How many bytes a step takes on. That is about a millisecond of work. */
export const STEP_BYTES = 262_144;

/** Lets the event loop turn between steps, so that no other caller is held up. */
export async function runInTurns<Result>(steps: Steps<Result>): Promise<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await new Promise(setImmediate);
  }
}
