import { MIB } from '../../protocol/limits.js';
import { unwrap } from '../../protocol/values.js';
import { patternOptionsOf } from '../functions/task.js';
import { BlockingChannel, type Frame } from '../jobs/frames.js';
import { startAsWorker } from '../jobs/parent-watch.js';
import { toReportedError } from '../log/log.js';
import { Engine } from '../pcre/engine.js';
import { runSentPlan } from '../run/quick-run.js';
import { asJson, RawJson } from '../runtime/raw-json.js';
import type { WorkerReply, WorkerRequest } from './messages.js';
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

async function answer({ header: request, payload }: Frame<WorkerRequest>): Promise<[WorkerReply, Buffer[]?]> {
  try {
    if ('open' in request) {
      engine = Engine.open(request.open);
      bytesWhenNew = process.memoryUsage.rss();
      return [{ engine: engine.info }];
    }
    if (!engine) throw new Error('the engine is not open');
    const { task, subject = new RawJson(payload) } = request;
    if (task.method === 'command.run')
      return [{}, [asJson(runSentPlan(engine, unwrap(subject) as string)).joined()]];
    if (task.method !== 'diagnose' && task.method !== 'why') return [{}, runTask(engine, task, subject)];

    const { answerWhy } = await import('../advice/diagnosis/diagnose.js');
    const given = unwrap(subject) as string | string[];
    const each = task.method === 'why' ? task.each : undefined;
    const subjects = each === undefined ? given : [given].flat().flatMap((list) => list.split(each));
    const why = await answerWhy({ engine, pattern: task.pattern, options: patternOptionsOf(task) }, subjects);
    return [{}, [asJson(task.method === 'why' ? why : why.diagnosis).joined()]];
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
