import { checkSeparator } from '../../../core/functions/token-formats.js';
import type { Plan } from '../../../core/run/plan.js';
import { engineOptions } from '../../../core/settings/stored.js';
import type { TextFormat } from '../../../protocol/contract.js';
import { inputFiles, refuseTogether, usageError, type Invocation } from '../../arguments.js';
import { toCall, type PatternCall } from '../../call.js';
import { checkForLostReplacement, pathsNamedByReplacement } from '../../lost-replacement.js';
import { isTerminal } from '../../output/terminal.js';
import { expandWildcards } from '../../wildcards.js';

const METHODS = {
  match: 'pcrematch',
  capture: 'pcrecapture',
  split: 'pcresplit',
  replace: 'pcrereplace',
  test: 'pcretest',
} as const;

/** Everything of a plan but its inputs, which `listInputs` makes of `paths`. */
export function toPlan(invocation: Invocation): {
  call: PatternCall;
  plan: Omit<Plan, 'inputs'>;
  paths: string[];
} {
  const { command, flags } = invocation;
  const call = toCall(METHODS[command as keyof typeof METHODS], invocation);
  refuseTogether(invocation, ['json', 'format'], ['write', 'json']);
  const paths = flags.recursive ? expandWildcards(call.rest) : inputFiles(invocation, call.rest);
  checkForLostReplacement(invocation, call);
  if (flags.write && paths.includes('-')) throw usageError('--write needs files to rewrite', command);

  const action = actionOf(invocation);
  if (action === 'diff' && flags.json)
    throw usageError('replace -r prints a diff, which has no --json', command);
  const isOneOfMany = flags.recursive === true || paths.length > 1;
  const plan = {
    task: call.task,
    engine: engineOptions(call.settings),
    action,
    mustNotMatch: action === 'write' ? pathsNamedByReplacement(invocation, call) : [],
    string: flags.string,
    encoding: flags.encoding,
    byLine: flags.lines === true,
    style: {
      ...tokenFormat(invocation),
      json: flags.json === true,
      nulEnded: flags.null === true,
      namesFiles:
        !flags['no-filename'] && (isOneOfMany || (paths.length > 0 && flags['with-filename'] === true)),
      numbersLines: flags['line-number'] === true,
      toTerminal: isTerminal(1),
      keepsEncoding: flags['keep-encoding'] === true,
    },
  };
  return { call, plan, paths };
}

function actionOf({ command, flags }: Invocation): Plan['action'] {
  if (flags.count) return 'count';
  if (flags['files-with-matches']) return 'name';
  if (flags.write && !flags.diff) return 'write';
  return flags.diff || (flags.recursive && command === 'replace') ? 'diff' : 'print';
}

/** `--sep` without `--format` implies format 0. */
function tokenFormat({ command, flags }: Invocation): { format: TextFormat | undefined; sep: string } {
  const { sep = '||', format: typed = flags.sep === undefined ? undefined : '0' } = flags;
  if (typed === undefined) return { format: undefined, sep };
  if (!/^[012]$/.test(typed)) throw usageError('--format must be 0, 1 or 2', command);
  const format = Number(typed) as TextFormat;
  checkSeparator(format, sep);
  return { format, sep };
}
