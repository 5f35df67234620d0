import { withRenameLock } from '../../core/rename/journal/lock.js';
import { runYielding, type Yielding } from '../../core/runtime/yielding.js';
import { stateFolder } from '../../protocol/discovery.js';
import { notify } from '../output/terminal.js';
import { onSignal } from '../signals.js';

const SLICE_MS = 20;
const QUIET_WAIT_MS = 1000;

/** Waits for any other rename or undo to end, and then runs `work`. */
export function underRenameLock<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  let hasTold = false;
  const onWait = (waitedMs: number): void => {
    if (hasTold || waitedMs < QUIET_WAIT_MS) return;
    hasTold = true;
    notify('waiting for another rename or undo to end; Ctrl-C aborts');
  };
  return withRenameLock(stateFolder(), onWait, work);
}

/**
 * Runs steps that change files. A signal stops them between two steps, and its exit status is returned as
 * `signalStatus`. Later signals are ignored, so that the command can report how far it got.
 */
export async function runUntilSignal<Result>(
  steps: Yielding<Result>,
): Promise<{ result: Result } | { signalStatus: number }> {
  let signalStatus: number | undefined;
  onSignal((status) => {
    signalStatus ??= status;
    // Ending the generator closes the journal, so that no step is left marked as unknown.
    steps.return(undefined as never);
  });
  const result = await runInSlices(steps);
  return signalStatus === undefined ? { result } : { signalStatus };
}

/** Runs steps, and lets signals and timers be handled every SLICE_MS. */
export function runInSlices<Result>(steps: Yielding<Result>): Promise<Result> {
  return runYielding(steps, { sliceMs: SLICE_MS });
}
