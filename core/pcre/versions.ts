import { hasEndlessLookbehind } from '../syntax/tree.js';
import { isBefore } from '../syntax/version.js';

/** Where versions of PCRE2 differ in ways that xypcre has to know. A version is written as in "10.42". */

/**
 * The JIT of 10.42 goes wrong where atomic groups meet alternatives: `(?>a+|a){2}` finds a match in "aaa".
 * 10.32 and 10.44 do not. The versions between them have not been tried, so they get the interpreter too.
 */
export function misleadsJit(version: string, source: string): boolean {
  const atRisk = source.includes('|') && (source.includes('(?>') || source.includes('(*atomic:'));
  return atRisk && isBefore('10.32', version) && isBefore(version, '10.44');
}

/** A compile error, as PCRE2 gives it. */
export interface CompileFault {
  code: number;
  message: string;
  /** In UTF-16 code units. */
  offset: number;
}

/** A range out of order, nothing to repeat, no such group, and a stray closing parenthesis. */
const POINTING_AT_THE_FAULT = [108, 109, 115, 122];

const LOOKBEHIND_LENGTH = 125;

/** By error code: what came with which version. */
const NEWER_SYNTAX: Record<number, { since: string; what: string }> = {
  [LOOKBEHIND_LENGTH]: { since: '10.43', what: 'lookbehinds of varying length' },
  147: { since: '10.40', what: 'properties such as \\p{Script=Han} and \\p{Alphabetic}' },
  195: { since: '10.45', what: '(*scs:…)' },
};

/** Gives a compile error the same place on every version, and says so if the engine may be too old. */
export function adjustFault(
  version: string,
  source: string,
  fault: CompileFault,
): CompileFault & { note: string } {
  // From 10.47 on, these point after the character that earlier versions point at.
  const pointsAfter = POINTING_AT_THE_FAULT.includes(fault.code) && !isBefore(version, '10.47');
  const lastLength = (source.codePointAt(fault.offset - 2) ?? 0) > 0xffff ? 2 : 1;
  const offset = pointsAfter ? fault.offset - lastLength : fault.offset;
  return { ...fault, offset, note: noteOnVersions(version, source, fault.code) };
}

function noteOnVersions(version: string, source: string, code: number): string {
  if (code === LOOKBEHIND_LENGTH && hasEndlessLookbehind(source))
    return '; no version of PCRE2 takes a lookbehind that may be over 255 characters long, but \\K may do instead';
  const newer = NEWER_SYNTAX[code];
  return newer && isBefore(version, newer.since)
    ? `; this engine is PCRE2 ${version}, too old for ${newer.what}, which came with ${newer.since}`
    : '';
}
