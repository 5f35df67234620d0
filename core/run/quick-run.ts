import { badParam, XypcreError } from '../../protocol/errors.js';
import { MIB } from '../../protocol/limits.js';
import { logIfUnexpected } from '../log/log.js';
import type { Engine } from '../pcre/engine.js';
import { SearchStopped } from '../pcre/scan.js';
import { cpuTimeBudget } from '../runtime/clock.js';
import type { Plan, Report, Reporter } from './plan.js';
import { runPattern, runPlan } from './run.js';

/** A run counts as quick within this CPU time, which is about what starting a worker costs on each engine. */
const ALLOWED_MS = { native: 25, wasm: 150 };
const ALLOWED_OUTPUT_BYTES = 4 * MIB;
/**
 * With these verbs the JIT may try positions that the interpreter skips, so a trial run proves nothing about the real
 * one.
 */
const SKIPPING_VERB = /\(\*(?:COMMIT|SKIP|PRUNE|THEN)/;

/** All the reports of a run, each with its bytes in Base64. */
export type Transcript = [Report, string][];

/** Runs a plan in this process if its inputs are preloaded and it is sure to finish quickly. Otherwise returns null. */
export function runIfQuick(engine: Engine, plan: Plan): Transcript | null {
  const needsFiles = plan.mustNotMatch.length > 0 || !plan.inputs.every(({ preloaded }) => preloaded);
  if (needsFiles || !finishesQuickly(engine, plan)) return null;
  const transcript: Transcript = [];
  const record: Reporter = (report, bytes) => transcript.push([report, bytes?.toString('base64') ?? '']);
  runPlan(() => engine, plan, record);
  return transcript;
}

/**
 * Makes a trial run with callouts, which are the only way to stop PCRE2, to see whether the plan finishes quickly. Its
 * results are discarded, because callouts disable the JIT and change how PCRE2 counts towards its limits.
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
    if (!(error instanceof SearchStopped)) logIfUnexpected(error);
    // An invalid call fails just as quickly in the real run.
    return (
      ['bad_replacement', 'bad_params'].includes(XypcreError.from(error).kind) || !compiles(engine, task)
    );
  }
}

/** Whether the pattern compiles without callouts. With them it may be too large. */
function compiles(engine: Engine, task: Plan['task']): boolean {
  try {
    return Boolean(engine.compile(task.pattern, task));
  } catch {
    return false;
  }
}

/** `runIfQuick` for a plan that a command has sent to the service. */
export function runSentPlan(engine: Engine, json: string): Transcript | null {
  try {
    return runIfQuick(engine, JSON.parse(json) as Plan);
  } catch (error) {
    logIfUnexpected(error);
    throw badParam('data', "is not a plan of this release's command");
  }
}
