import { Replacer } from '../../core/functions/replace.js';
import type { ReplaceTask } from '../../core/functions/task.js';
import { OneTaskWorker } from '../../core/jobs/one-task-worker.js';
import { Engine, type EngineOptions } from '../../core/pcre/engine.js';
import { Scan } from '../../core/pcre/scan.js';
import type { Steps } from '../../core/steps.js';
import { XypcreError } from '../../protocol/errors.js';
import type { CommandJob } from '../job.js';
import { runInSlices } from './running.js';

/** On a subject as short as a name, a search within this match limit is over in a moment. */
const QUICK_LIMIT = 2000;

/**
 * The result of the replacement for each name. A worker takes longer to start than most renames take in all, so it
 * is left for the names from the first on which the pattern has to backtrack much.
 */
export async function replaceInNames(
  task: ReplaceTask,
  names: string[],
  options: EngineOptions,
  job: CommandJob,
): Promise<string[]> {
  const results = await runInSlices(replaceWhileQuick(Engine.open(options), task, names));
  if (results.length === names.length) return results;
  const worker = new OneTaskWorker(options);
  job.defer(() => worker.kill());
  return results.concat((await worker.run(task, names.slice(results.length))) as string[]);
}

function* replaceWhileQuick(engine: Engine, task: ReplaceTask, names: string[]): Steps<string[]> {
  const pattern = engine.compile(task.pattern, task);
  const replacer = new Replacer(task, pattern);
  const results: string[] = [];
  engine.binding.capMatchLimit(QUICK_LIMIT);
  try {
    for (const name of names) {
      results.push(replacer.replaced(new Scan(pattern, name)));
      yield;
    }
  } catch (error) {
    if (XypcreError.from(error).kind !== 'match_limit') throw error;
  }
  return results;
}
