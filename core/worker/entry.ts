import { MIB } from '../../protocol/limits.js';
import { unwrap } from '../../protocol/values.js';
import { isFunction, patternOptionsOf } from '../functions/task.js';
import { BlockingChannel, type Frame } from '../jobs/frames.js';
import { startAsWorker } from '../jobs/parent-watch.js';
import { toReportedError } from '../log/log.js';
import { Engine } from '../pcre/engine.js';
import { runSentPlan } from '../run/quick-run.js';
import { asJson, RawJson } from '../runtime/raw-json.js';
import type { Answer, Subject, TaskRequest, WorkerReply, WorkerRequest } from './messages.js';
import { subjectsOf } from './raw-subjects.js';
import { findAndRunCure, runCure } from './run-cured.js';
import { runTask } from './run-task.js';

/** The entry point of a service worker. It answers requests, one at a time, until it is killed. */

/**
 * A worker that has grown by this much asks to be replaced. Growth is measured because the starting size depends on the
 * system.
 */
const BLOATED_BY_BYTES = 80 * MIB;
const MEASURE_MEMORY_AFTER_MS = 5;

let engine: Engine | undefined;
let bytesWhenNew = Infinity;

async function answerTask(engine: Engine, request: TaskRequest, subject: Subject): Promise<Answer> {
  const { task, cure, findCure } = request;
  const asAnswer = (result: unknown): Answer => [{}, [asJson(result).joined()]];
  if (isFunction(task)) {
    if (findCure) return findAndRunCure(engine, task, subject, request);
    const cured = cure && runCure(engine, task, subject, cure);
    if (cured) return [{ isCured: true }, cured];
  }
  if (task.method === 'command.run') return asAnswer(runSentPlan(engine, unwrap(subject) as string));
  if (task.method !== 'diagnose' && task.method !== 'check' && task.method !== 'why')
    return [{}, runTask(engine, task, subject)];

  const { answerWhy, check, diagnose } = await import('../advice/diagnosis/diagnose.js');
  const search = { engine, pattern: task.pattern, options: patternOptionsOf(task) };
  if (task.method === 'check') return asAnswer(await check(search));
  if (task.method === 'why') return asAnswer(await answerWhy(search, subjectsOf(subject, task.each)));
  return asAnswer(await diagnose({ ...search, subject: unwrap(subject) as string }));
}

async function answer({ header: request, payload }: Frame<WorkerRequest>): Promise<Answer> {
  try {
    if ('open' in request) {
      engine = Engine.open(request.open);
      bytesWhenNew = process.memoryUsage.rss();
      return [{ engine: engine.info }];
    }
    if (!engine) throw new Error('the engine is not open');
    return await answerTask(engine, request, request.subject ?? new RawJson(payload));
  } catch (error) {
    // After a wasm trap the module's memory cannot be trusted, so let the worker crash.
    if (error instanceof WebAssembly.RuntimeError) throw error;
    return [{ error: toReportedError(error).toRpc() }];
  }
}

async function serve(): Promise<void> {
  const channel = new BlockingChannel<WorkerRequest, WorkerReply>();
  for (let frame = channel.receive(); frame; frame = channel.receive()) {
    const started = Date.now();
    const [reply, result] = await answer(frame);
    if (Date.now() - started >= MEASURE_MEMORY_AFTER_MS)
      reply.bloated = process.memoryUsage.rss() - bytesWhenNew > BLOATED_BY_BYTES;
    channel.send(reply, result);
  }
}

startAsWorker(Number(process.argv[2]));
void serve();
