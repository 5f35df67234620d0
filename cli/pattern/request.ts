import type { TextFormat } from '../../protocol/contract.js';
import { checkSeparator } from '../../protocol/tokens.js';
import {
  expectOperands,
  inputFiles,
  refuseTogether,
  usageError,
  type Flags,
  type Invocation,
} from '../arguments.js';
import type { OutputStyle } from '../output/result-printer.js';

const METHODS = {
  match: 'pcrematch',
  capture: 'pcrecapture',
  split: 'pcresplit',
  replace: 'pcrereplace',
} as const;

/** A `match`, `capture`, `split` or `replace` command, in the terms of the method table. */
export interface PatternRequest {
  method: (typeof METHODS)[keyof typeof METHODS];
  /** All but the subject, as typed: the method table checks them. */
  params: Record<string, string | undefined>;
  files: string[];
  style: OutputStyle;
  flags: Flags;
}

export function toPatternRequest(invocation: Invocation): PatternRequest {
  const { command, operands, flags } = invocation;
  const method = METHODS[command as keyof typeof METHODS];
  const own = flags.saved !== undefined ? 0 : method === 'pcrereplace' ? 2 : 1;
  expectOperands(invocation, own, Infinity);
  refuseTogether(invocation, ['json', 'format'], ['write', 'json'], ['diff', 'json'], ['write', 'string']);

  const files = inputFiles(invocation, operands.slice(own));
  if (flags.write && files.includes('-')) throw usageError('--write needs files to rewrite', command);
  const [pattern, replace] = operands.slice(0, own);
  const { saved, mode, timeout: timeoutMs, index = flags.group } = flags;
  const namesFiles = !flags['no-filename'] && (files.length > 1 || flags['with-filename'] === true);
  return {
    method,
    params: { pattern, replace, saved, mode, index, timeoutMs },
    files,
    style: {
      ...tokenFormat(invocation),
      json: flags.json === true,
      nulEnded: flags.null === true,
      namesFiles,
    },
    flags,
  };
}

/** A separator alone asks for format 0. */
function tokenFormat({ command, flags }: Invocation): { format: TextFormat | undefined; sep: string } {
  const { sep = '||', format: typed = flags.sep === undefined ? undefined : '0' } = flags;
  if (typed === undefined) return { format: undefined, sep };
  if (!/^[012]$/.test(typed)) throw usageError('--format must be 0, 1 or 2', command);
  const format = Number(typed) as TextFormat;
  checkSeparator(format, sep);
  return { format, sep };
}
