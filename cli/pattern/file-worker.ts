import { FileSource } from '../../core/files/byte-source.js';
import { BlockingChannel } from '../../core/jobs/frames.js';
import { bindToParent } from '../../core/jobs/lifeline.js';
import { Engine } from '../../core/pcre/engine.js';
import { XypcreError } from '../../protocol/errors.js';
import { FileRun } from './file-run.js';
import type { Plan, Report, Reporter } from './plan.js';

/** The entry of the command's own worker: carries out one plan, and waits to be killed. */

const channel = new BlockingChannel<Plan, Report>();
const report: Reporter = (made, bytes) => channel.send(made, bytes && [bytes]);

function carryOut(plan: Plan): void {
  try {
    const pattern = Engine.open(plan.engine).compile(plan.task.pattern, plan.task);
    new FileRun(plan, pattern, report, (waitFor) => new FileSource(undefined, waitFor)).run();
    report({ type: 'done' });
  } catch (error) {
    report({ type: 'done', error: XypcreError.from(error).toRpc() });
  }
}

bindToParent(Number(process.argv[2]));
const frame = channel.receive();
if (frame) {
  carryOut(frame.header);
  channel.receive();
}
