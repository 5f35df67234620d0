import { XypcreError } from '../../protocol/errors.js';
import { MIB } from '../../protocol/limits.js';
import { RawJson } from '../../protocol/raw-json.js';
import { builtFile } from '../../core/bundle-paths.js';
import { runTask } from '../../core/functions/run-task.js';
import { Engine } from '../../core/pcre/engine.js';
import { BlockingChannel, type Frame } from '../../core/jobs/frames.js';
import { bindToParent } from '../../core/jobs/lifeline.js';
import type { WorkerReply, WorkerRequest } from './worker-messages.js';

/** The entry of a service's worker: answers requests, one at a time, until it is killed. */

const BLOATED_BYTES = 128 * MIB;
const WORTH_WEIGHING_MS = 5;

let engine: Engine | undefined;

function answer({ header: request, payload }: Frame<WorkerRequest>): [WorkerReply, Buffer[]?] {
  try {
    if ('open' in request) {
      engine = Engine.open(request.open, builtFile('pcre2.wasm'));
      return [{ engine: engine.info }];
    }
    if (!engine) throw new Error('the engine is not open');
    return [{}, runTask(engine, request.task, request.subject ?? new RawJson(payload))];
  } catch (error) {
    // After a trap, the module's memory cannot be trusted.
    if (error instanceof WebAssembly.RuntimeError) throw error;
    return [{ error: XypcreError.from(error).toRpc() }];
  }
}

bindToParent(Number(process.argv[2]));
const channel = new BlockingChannel<WorkerRequest, WorkerReply>();
for (let frame = channel.receive(); frame; frame = channel.receive()) {
  const started = Date.now();
  const [reply, result] = answer(frame);
  if (Date.now() - started >= WORTH_WEIGHING_MS) reply.bloated = process.memoryUsage.rss() > BLOATED_BYTES;
  channel.send(reply, result);
}
