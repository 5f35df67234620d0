import { codecNamed } from '../../core/files/codecs.js';
import { builtFile } from '../../core/bundle-paths.js';
import { BlockingChannel } from '../../core/jobs/frames.js';
import { bindToParent } from '../../core/jobs/lifeline.js';
import { Engine } from '../../core/pcre/engine.js';
import { XypcreError } from '../../protocol/errors.js';
import { EXIT } from '../commands.js';
import type { Plan, Report } from './file-messages.js';
import { FileRun } from './file-run.js';
import { Reporter } from './reporter.js';
import { isClosedPipe } from '../output/terminal.js';

/** The entry of the command's own worker: carries out one plan, and waits to be killed. */

const channel = new BlockingChannel<Plan, Report>();

async function carryOut(plan: Plan): Promise<Report> {
  try {
    const pattern = Engine.open(plan.engine, builtFile('pcre2.wasm')).compile(plan.task.pattern);
    const codec = plan.flags.encoding === undefined ? undefined : await codecNamed(plan.flags.encoding);
    const reporter = new Reporter((report) => channel.send(report));
    return { type: 'done', status: new FileRun(plan, pattern, codec, reporter).run() };
  } catch (error) {
    if (isClosedPipe(error)) return { type: 'done', status: EXIT.success };
    return { type: 'done', status: EXIT.error, error: XypcreError.from(error).toRpc() };
  }
}

bindToParent(Number(process.argv[2]));
const frame = channel.receive();
if (frame) {
  void carryOut(frame.header).then((report) => {
    channel.send(report);
    channel.receive();
  });
}
