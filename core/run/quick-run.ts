import { badParam, XypcreError } from '../../protocol/errors.js';
import { MIB } from '../../protocol/limits.js';
import { logIfUnexpected } from '../log/log.js';
import type { Engine } from '../pcre/engine.js';
import { SearchStopped } from '../pcre/scan.js';
import { cpuTimeBudget } from '../runtime/clock.js';
import type { Plan, Report, Reporter } from './plan.js';
import { runPattern, runPlan } from './run.js';

/** About the work of starting a worker on each engine. A busy machine slows both alike. */
const ALLOWED_MS = { native: 25, wasm: 150 };
const ALLOWED_OUTPUT_BYTES = 4 * MIB;
/** With these verbs the JIT may try places that the interpreter skips, so a rehearsal shows nothing. */
const SKIPPING_VERB = /\(\*(?:COMMIT|SKIP|PRUNE|THEN)/;

/** The reports of a whole run, each with its bytes in Base64. */
export type Transcript = [Report, string][];

/** Runs a plan whose inputs are all held, if that is sure to be over in a moment. It opens no file. */
export function runIfQuick(engine: Engine, plan: Plan): Transcript | null {
  const needsFiles = plan.mustNotMatch.length > 0 || !plan.inputs.every(({ preloaded }) => preloaded);
  if (needsFiles || !finishesQuickly(engine, plan)) return null;
  const transcript: Transcript = [];
  const record: Reporter = (report, bytes) => transcript.push([report, bytes?.toString('base64') ?? '']);
  runPlan(() => engine, plan, record);
  return transcript;
}

/**
 * Says whether a run ends soon. PCRE2 can be stopped only while it is watched step by step. But watching changes
 * how it counts towards a limit, and keeps the JIT out, so all that the rehearsal finds is thrown away.
 */
function finishesQuickly(engine: Engine, plan: Plan): boolean {
  const { task } = plan;
  if (SKIPPING_VERB.test(task.pattern)) return false;
  const inTime = cpuTimeBudget(ALLOWED_MS[engine.info.kind]);
  let room = ALLOWED_OUTPUT_BYTES;
  const discard: Reporter = ({ type }, bytes) => {
    room -= bytes?.length ?? 0;
    if (type === 'failure' || room < 0 || !inTime()) throw new SearchStopped();
  };
  try {
    engine.withCallouts(task.pattern, task, inTime, (pattern) => runPattern(pattern, plan, discard));
    return true;
  } catch (error) {
    // A mistake in the call ends the real run as soon.
    return (
      ['bad_replacement', 'bad_params'].includes(XypcreError.from(error).kind) || !compiles(engine, task)
    );
  }
}

/** A pattern may be too large only for being watched. */
function compiles(engine: Engine, task: Plan['task']): boolean {
  try {
    return Boolean(engine.compile(task.pattern, task));
  } catch {
    return false;
  }
}

/** The same, for the plan that a command has sent to the service. */
export function runSentPlan(engine: Engine, json: string): Transcript | null {
  try {
    return runIfQuick(engine, JSON.parse(json) as Plan);
  } catch (error) {
    logIfUnexpected(error);
    throw badParam('data', "is not a plan of this release's command");
  }
}
