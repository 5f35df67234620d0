import { codeOf, XypcreError } from '../../protocol/errors.js';
import { hintsFor } from '../advice/hints/index.js';
import { lostReplacementError } from '../advice/hints/lost-replacement.js';
import { BinaryFile } from '../encodings/file-form.js';
import { plainMessage } from '../files/system-errors.js';
import { inputName } from '../files/text-input.js';
import { Replacer } from '../functions/replace.js';
import { hintContextOf } from '../functions/task.js';
import { toReportedError } from '../log/log.js';
import type { Engine } from '../pcre/engine.js';
import type { Pattern } from '../pcre/pattern.js';
import { SearchStopped } from '../pcre/scan.js';
import { Inputs } from './inputs.js';
import type { Input, Plan, Report, Reporter } from './plan.js';
import { Printer } from './printing/print.js';
import { summarize } from './printing/summarize.js';
import { printDiff } from './rewriting/diff.js';
import { rewrite } from './rewriting/rewrite.js';

interface RunOutcome {
  matched: boolean;
  failed: boolean;
  /** The first subjects, for hints. */
  samples: string[];
}

/** Carries out a plan, in whichever process calls it. The last report is always `done` or `error`. */
export function runPlan(openEngine: () => Engine, plan: Plan, report: Reporter): void {
  try {
    const engine = openEngine();
    const { matched, failed, samples } = runPattern(
      engine.compile(plan.task.pattern, plan.task),
      plan,
      report,
    );
    const context = hintContextOf(plan.task, matched || failed ? 'matched' : 'unmatched');
    report({ type: 'done', matched, hints: hintsFor(context, samples, () => engine) });
  } catch (error) {
    report({ type: 'error', error: toReportedError(error).toRpc() });
  }
}

/** Runs a compiled pattern on each input in order. An input that fails does not stop the rest. */
export function runPattern(pattern: Pattern, plan: Plan, report: Reporter): RunOutcome {
  refuseLostReplacement(pattern, plan, report);
  const inputs = new Inputs(plan, pattern, report);
  const act = actionFor(plan, pattern, inputs);
  let [matched, failed] = [false, false];
  for (const input of inputs) {
    try {
      if (act(input)) matched = true;
      inputs.output.flush();
    } catch (error) {
      if (error instanceof SearchStopped || plan.string !== undefined) throw error;
      inputs.output.flush();
      const isPassedOver = input.isFound && error instanceof BinaryFile;
      report(isPassedOver ? { type: 'binary' } : failureOf(error, input, inputs));
      failed ||= !isPassedOver;
    }
    if (matched && plan.task.method === 'pcretest' && plan.action === 'print') break;
  }
  return { matched, failed, samples: inputs.samples.subjects };
}

function failureOf(error: unknown, { name }: Input, inputs: Inputs): Report {
  const line = error instanceof XypcreError ? inputs.line : undefined;
  const cause = codeOf(error) === 'EISDIR' ? 'is a folder; -r takes in the files in it' : plainMessage(error);
  const message = `${inputName(name)}: ${line ? `line ${line.number}: ` : ''}${cause}`;
  return { type: 'failure', message, kind: XypcreError.from(error).kind, line: line?.text };
}

/**
 * Throws if the pattern matches in one of `plan.mustNotMatch`. A file that cannot be searched, such as a picture,
 * counts as no match.
 */
function refuseLostReplacement(pattern: Pattern, plan: Plan, report: Reporter): void {
  const { task, mustNotMatch } = plan;
  if (task.method !== 'pcrereplace' || mustNotMatch.length === 0) return;
  const search: Plan = {
    ...plan,
    task: { ...task, method: 'pcretest' },
    action: 'print',
    inputs: mustNotMatch.map((name) => ({ name })),
    mustNotMatch: [],
  };
  const reportProgress: Reporter = (made) => made.type === 'working' && report(made);
  if (runPattern(pattern, search, reportProgress).matched) throw lostReplacementError(task.replace);
}

/** The function that prints, diffs or rewrites one input. It returns whether the pattern matched. */
function actionFor(plan: Plan, pattern: Pattern, inputs: Inputs): (input: Input) => boolean {
  const replacer = plan.task.method === 'pcrereplace' ? new Replacer(plan.task, pattern) : undefined;
  if (replacer && plan.action === 'write') return (input) => rewrite(input, replacer, inputs);
  if (replacer && plan.action === 'diff') return (input) => printDiff(input, replacer, inputs);
  if (plan.action === 'count' || plan.action === 'name')
    return (input) => summarize(input, inputs, replacer?.max);
  const printer = new Printer(plan, pattern, replacer, inputs);
  return (input) => printer.print(input);
}
