import { builtFile } from '../../core/bundle-paths.js';
import { CUT_SHORT } from '../../core/files/byte-source.js';
import { inputName, STANDARD_INPUT } from '../../core/files/text-input.js';
import { collectGarbage } from '../../core/garbage.js';
import { WorkerProcess } from '../../core/jobs/worker-process.js';
import { byteLength } from '../../core/raw-json.js';
import { XypcreError } from '../../protocol/errors.js';
import { MIB } from '../../protocol/limits.js';
import type { CommandJob } from '../job.js';
import type { Effects } from './effects.js';
import type { Plan, Report } from './plan.js';
import type { StandardInput } from './standard-input.js';

/** Each piece of the worker's output arrives in a new buffer. They are cleared away after this many bytes. */
const COLLECT_AFTER_BYTES = MIB;

/** Runs a plan in a worker, which reads the files itself. This process stays free for signals and clocks. */
export async function runInWorker(
  plan: Plan,
  input: StandardInput | undefined,
  job: CommandJob,
  effects: Effects,
): Promise<void> {
  const lostAt = await runUntilLost(plan, input, job, effects);
  if (lostAt === undefined) return;
  const message = `${inputName(plan.files[lostAt] ?? '')}: ${CUT_SHORT}`;
  await effects.apply({ type: 'failure', message, error: new XypcreError('internal', CUT_SHORT).toRpc() });
  return runInWorker({ ...plan, firstFile: lostAt + 1 }, input, job, effects);
}

/** A worker gets SIGBUS if a file that it has mapped is cut short. Resolves with that file's index, if so. */
function runUntilLost(
  plan: Plan,
  input: StandardInput | undefined,
  job: CommandJob,
  effects: Effects,
): Promise<number | undefined> {
  const worker = new WorkerProcess<Plan, Report>(builtFile('file-worker.cjs'), input ? 'pipe' : 'inherit');
  job.defer(() => worker.kill());
  worker.send(plan);
  effects.watchProgress(input);

  return new Promise((resolve, reject) => {
    let file = plan.firstFile;
    let forwarding = false;
    const forwardInput = (): void => {
      if (input && worker.stdin && !forwarding) input.forwardTo(worker.stdin).catch(reject);
      forwarding = true;
    };
    let received = 0;
    const tidyUp = (bytes: number): void => {
      if ((received += bytes) < COLLECT_AFTER_BYTES) return;
      received = 0;
      collectGarbage({ type: 'minor' });
    };
    worker.listener = {
      onFrame({ header: report, payload }) {
        tidyUp(byteLength(payload));
        if (report.type === 'working') file = report.progress.file;
        if (report.type === 'waiting' && plan.files[file] === STANDARD_INPUT) forwardInput();
        try {
          const backlog = effects.apply(report, payload);
          if (backlog) worker.holdUntil(backlog);
          if (report.type === 'done') resolve(undefined);
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      },
      onCrash: (error, signal) => (signal === 'SIGBUS' ? resolve(file) : reject(error)),
    };
  });
}
