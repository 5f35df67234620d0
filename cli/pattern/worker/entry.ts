import { BlockingChannel } from '../../../core/jobs/frames.js';
import { startAsWorker } from '../../../core/jobs/parent-watch.js';
import { logEngine } from '../../../core/pcre/describe-engine.js';
import { Engine } from '../../../core/pcre/engine.js';
import type { Plan, Report, Reporter } from '../../../core/run/plan.js';
import { runPlan } from '../../../core/run/run.js';

/** The entry point of the command's own worker. It carries out one plan, and waits to be killed. */

startAsWorker(Number(process.argv[2]));
const channel = new BlockingChannel<Plan, Report>();
const report: Reporter = (made, bytes) => channel.send(made, bytes && [bytes]);
function openEngine(plan: Plan): Engine {
  const engine = Engine.open(plan.engine);
  logEngine(engine.info);
  return engine;
}

const plan = channel.receive()?.header;
if (plan) runPlan(() => openEngine(plan), plan, report);
channel.receive();
