import { RawJson } from '../../core/runtime/raw-json.js';
import { applyEdits } from '../../core/syntax/edits.js';
import { originalDialectEdits } from '../../core/syntax/original-dialect.js';
import { parsePattern, withFlags } from '../../core/syntax/parse.js';
import type { Subject } from '../../core/worker/messages.js';
import type { Draft } from '../../protocol/draft.js';
import { unwrap } from '../../protocol/values.js';
import type { JobOptions, ServiceJob } from './job.js';

/** What is needed to open a job in quick match. A large subject is still JSON, off the heap. */
export interface JobInput {
  method: string;
  pattern: string;
  options: JobOptions;
  /** `undefined` if the subject is too large to keep, or if an attached job's caller has not sent it. */
  subject: Subject | undefined;
}

const ACTIONS: Record<string, Draft['action']> = {
  pcrereplace: 'replace',
  pcresplit: 'split',
  pcrecapture: 'capture',
};

export function sizeOf(subject: Subject | undefined = ''): number {
  if (subject instanceof RawJson) return subject.byteLength;
  return typeof subject === 'string'
    ? subject.length
    : subject.reduce((sum, item) => sum + item.length + 1, 0);
}

/** Returns `undefined` for a job that searches nothing. */
export function inputOf(
  { spec: { method, pattern, work }, described }: ServiceJob,
  maxSize: number,
): JobInput | undefined {
  if (
    work?.task.method === 'pcretoken' ||
    work?.task.method === 'explain' ||
    work?.task.method === 'command.run'
  )
    return undefined;
  const subject = work?.subject ?? described?.subject;
  return {
    method,
    pattern,
    options: work?.task ?? described?.options ?? {},
    subject: sizeOf(subject) <= maxSize ? subject : undefined,
  };
}

/**
 * Converts a job for quick match, which has one subject and only PCRE2's dialect. A list becomes lines, and the pattern
 * is adapted to match.
 */
export function draftOf({ method, pattern: given, options, subject: kept }: JobInput): Draft {
  const { replace, mode = 'xypcre', fixed, ignoreCase, unicode, max, each, dialect, index } = options;
  const value = unwrap(kept ?? '') as string | string[];
  const list = typeof value === 'string' && each !== undefined ? value.split(each) : value;

  let pattern = given;
  if (!fixed && dialect === 'original')
    pattern = applyEdits(pattern, originalDialectEdits(pattern, parsePattern(pattern).tokens));
  if (!fixed && Array.isArray(list) && list.length > 1) pattern = withFlags(pattern, 'm');
  const action = method === 'pcrereplace' && replace === undefined ? 'match' : (ACTIONS[method] ?? 'match');
  return {
    pattern,
    subject: [list].flat().join('\n'),
    action,
    index:
      action === 'capture' ? (index ?? 1) : method === 'pcrematch' && Number(index) > 0 ? index : undefined,
    savedName: undefined,
    replace: replace ?? '',
    mode,
    fixed,
    ignoreCase,
    unicode,
    max,
  };
}
