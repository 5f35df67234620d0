import { checkSeparator } from '../../../core/functions/token-formats.js';
import type { Plan } from '../../../core/run/plan.js';
import { engineOptions } from '../../../core/settings/stored.js';
import { abbreviateList } from '../../../core/text/abbreviate-list.js';
import type { TextFormat } from '../../../protocol/contract.js';
import { inputFiles, refuseTogether, usageError, type Invocation } from '../../arguments.js';
import { toCall, type PatternCall } from '../../call.js';
import { checkForLostReplacement, pathsNamedByReplacement } from '../../lost-replacement.js';
import { isTerminal, notify } from '../../output/terminal.js';
import { backupsAmong, distinctFiles } from './distinct-files.js';

const SHOWN_BACKUPS = 3;

const METHODS = {
  match: 'pcrematch',
  capture: 'pcrecapture',
  split: 'pcresplit',
  replace: 'pcrereplace',
  test: 'pcretest',
} as const;

export function toPlan(invocation: Invocation): { call: PatternCall; plan: Plan } {
  const { command, flags } = invocation;
  const call = toCall(METHODS[command as keyof typeof METHODS], invocation);
  refuseTogether(invocation, ['json', 'format'], ['write', 'json']);
  const files = inputFiles(invocation, call.rest);
  checkForLostReplacement(invocation, call);
  if (flags.write && files.includes('-')) throw usageError('--write needs files to rewrite', command);

  if (flags.backup && !flags.write) throw usageError('--backup goes with --write', command);

  const action = flags.diff ? 'diff' : flags.write ? 'write' : 'print';
  const plan: Plan = {
    task: call.task,
    engine: engineOptions(call.settings),
    action,
    inputs: (action === 'print' ? files : filesToChange(files, flags.backup === true)).map((name) => ({
      name,
    })),
    mustNotMatch: action === 'write' ? pathsNamedByReplacement(invocation, call) : [],
    string: flags.string,
    encoding: flags.encoding,
    byLine: flags.lines === true,
    style: {
      ...tokenFormat(invocation),
      json: flags.json === true,
      nulEnded: flags.null === true,
      namesFiles:
        !flags['no-filename'] && (files.length > 1 || (files.length > 0 && flags['with-filename'] === true)),
      toTerminal: isTerminal(1),
      keepsEncoding: flags['keep-encoding'] === true,
    },
  };
  return { call, plan };
}

/**
 * Leaves out existing backups. A second `--backup` on `*` names those of the first, and they must keep their old
 * content.
 */
function filesToChange(paths: string[], keepsBackups: boolean): string[] {
  const files = distinctFiles(paths);
  const backups = keepsBackups ? backupsAmong(files) : new Set<string>();
  if (backups.size > 0)
    notify(
      `left alone, as --backup takes these for the backups of other files that were named: ${abbreviateList([...backups], SHOWN_BACKUPS).join(', ')}`,
    );
  return files.filter((path) => !backups.has(path));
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
