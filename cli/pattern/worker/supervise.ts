import { CUT_SHORT, STANDARD_INPUT } from '../../../core/files/byte-source.js';
import { inputName } from '../../../core/files/text-input.js';
import type { Plan } from '../../../core/run/plan.js';
import { sleepSync } from '../../../core/runtime/clock.js';
import { collectGarbage } from '../../../core/runtime/garbage.js';
import { byteLength } from '../../../core/runtime/raw-json.js';
import { MIB } from '../../../protocol/limits.js';
import type { CommandJob } from '../../job.js';
import type { Effects } from '../effects/effects.js';
import { SMALL_INPUT } from '../request/limits.js';
import type { StandardInput } from '../request/standard-input.js';
import { RunMonitor } from './run-monitor.js';
import { spawnWorker, type OwnWorker } from './spawn.js';

/** Each piece of the worker's output arrives in a new Buffer. Garbage is collected after this many bytes. */
const COLLECT_AFTER_BYTES = MIB;

/** The parts of the command that a run works with. */
export interface RunContext {
  stdin: StandardInput | undefined;
  job: CommandJob;
  effects: Effects;
  /** A worker that has been started already. */
  ahead?: OwnWorker;
}

/** Runs a plan in a worker, which reads the files itself. This process stays free to handle signals and timers. */
export async function runInWorker(plan: Plan, { ahead, ...parts }: RunContext): Promise<void> {
  const worker = parts.stdin ? spawnWorker('pipe') : (ahead ?? spawnWorker('inherit'));
  const truncatedAt = await runUntilTruncated(worker, plan, parts);
  if (truncatedAt === undefined) return;
  const [lost, ...inputs] = plan.inputs.slice(truncatedAt);
  const message = `${inputName(lost?.name ?? '')}: ${CUT_SHORT}`;
  await parts.effects.apply({
    type: 'failure',
    message,
    kind: 'internal',
  });
  return runInWorker({ ...plan, inputs }, parts);
}

/**
 * Runs the plan. If a mapped file is truncated meanwhile, the worker dies of SIGBUS, and this resolves with that
 * input's index.
 */
function runUntilTruncated(
  worker: OwnWorker,
  plan: Plan,
  { stdin, job, effects }: RunContext,
): Promise<number | undefined> {
  job.defer(() => worker.kill());
  job.start();
  worker.send(plan);
  const monitor = new RunMonitor(plan, job, stdin);
  let received = 0;
  const letReportsGather =
    plan.action !== 'write' && plan.inputs.length > SMALL_INPUT.files ? napper() : undefined;

  return new Promise<number | undefined>((resolve, reject) => {
    worker.listener = {
      onFrame({ header: report, payload }) {
        if ((received += byteLength(payload)) >= COLLECT_AFTER_BYTES) {
          received = 0;
          collectGarbage({ type: 'minor' });
        }
        if (report.type === 'working' && report.progress.input !== monitor.progress.input)
          letReportsGather?.();
        if (report.type === 'waiting' && monitor.inputName === STANDARD_INPUT && worker.stdin)
          stdin?.forwardTo(worker.stdin, reject);
        try {
          const backlog = effects.apply(report, payload);
          monitor.note(report, backlog);
          if (backlog) worker.holdUntil(backlog);
          if (report.type === 'done') resolve(undefined);
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      },
      onCrash: (error, signal) => (signal === 'SIGBUS' ? resolve(monitor.progress.input) : reject(error)),
    };
  }).finally(() => monitor.stop());
}

/**
 * The worker reports each file before it searches it. Waking this process every time would cost the worker a quarter of
 * its time on small files. So the returned function has this process sleep for a moment, and then read many reports at once.
 */
function napper(): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    setImmediate(() => {
      isDue = false;
      sleepSync(1);
    });
  };
}
