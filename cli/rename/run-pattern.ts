import { Replacer } from '../../core/functions/replace.js';
import type { ReplaceTask } from '../../core/functions/task.js';
import type { Engine } from '../../core/pcre/engine.js';
import { withMatchLimit } from '../../core/pcre/lower-limit.js';
import { Scan } from '../../core/pcre/scan.js';
import { cpuTimeBudget } from '../../core/runtime/clock.js';
import type { Yielding } from '../../core/runtime/yielding.js';
import { engineOptions } from '../../core/settings/stored.js';
import { OneTaskWorker } from '../../core/worker/one-task-worker.js';
import type { Settings } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import type { CommandJob } from '../job.js';
import { runWhereFastest } from '../route.js';
import { runInSlices } from './running.js';

/** On a subject as short as a name, a search within this match limit finishes at once. */
const QUICK_LIMIT = 2000;
/** Work that takes longer than this is moved to a worker, where the monitor shows it. */
const ALLOWED_MS = 1000;

/** Applies the replacement to each name. */
export function replaceInNames(
  task: ReplaceTask,
  names: string[],
  settings: Settings,
  job: CommandJob,
): Promise<string[]> {
  const { method, ...params } = task;
  job.start();
  return runWhereFastest(settings, {
    // However many names there are, each is small.
    isSmall: true,
    here: (engine) => runInSlices(replaceIfQuick(engine, task, names)),
    inService: (service) => service(method, { ...params, string: names, cure: false }) as Promise<string[]>,
    inWorker() {
      const worker = new OneTaskWorker(engineOptions(settings), { task }, names);
      job.defer(() => worker.process.kill());
      job.working(names.length);
      return worker.answer.then(({ result }) => result.parse()) as Promise<string[]>;
    },
  });
}

function* replaceIfQuick(engine: Engine, task: ReplaceTask, names: string[]): Yielding<string[] | undefined> {
  const pattern = engine.compile(task.pattern, task);
  const replacer = new Replacer(task, pattern);
  const results: string[] = [];
  const inTime = cpuTimeBudget(ALLOWED_MS);
  try {
    for (const name of names) {
      results.push(
        withMatchLimit(engine.binding, QUICK_LIMIT, () => replacer.replaced(new Scan(pattern, name))),
      );
      if (!inTime()) return undefined;
      yield;
    }
    return results;
  } catch (error) {
    if (XypcreError.from(error).kind === 'match_limit') return undefined;
    throw error;
  }
}
