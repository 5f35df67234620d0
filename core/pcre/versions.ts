import { hasEndlessLookbehind } from '../syntax/tree.js';
import { isBefore } from '../syntax/version.js';

/** Where versions of PCRE2 differ in ways that xypcre has to know. A version is written as in "10.42". */

/** Faults of the JIT, each with the versions that may have it, and all that a pattern must hold to meet it. */
const JIT_FAULTS = [
  // `(?>a+|a){2}` finds a match in "aaa" on 10.42, and not on 10.32 or 10.44. The rest have not been tried.
  { since: '10.33', until: '10.44', signs: [/\|/, /\(\?>|\(\*atomic:/] },
  // `(CHAN|LINE)[ab]{0,2}` finds none in "LINE": PCRE2's issue 874.
  { since: '10.45', until: '10.48', signs: [/\[/, /\{[\s0]*,\s*\d/] },
];

/** Such a pattern gets the interpreter. */
export function misleadsJit(version: string, source: string): boolean {
  return JIT_FAULTS.some(
    ({ since, until, signs }) =>
      !isBefore(version, since) && isBefore(version, until) && signs.every((sign) => sign.test(source)),
  );
}

/** A compile error, as PCRE2 gives it. */
export interface CompileFault {
  code: number;
  message: string;
  /** In UTF-16 code units. */
  offset: number;
}

/** From 10.47 on, these errors point after the character that earlier versions point at. */
const MOVED_BY_ONE = [103, 107, 108, 109, 111, 122, 141, 144, 164, 167, 168, 182, 194];
/** This one has moved only after a plain backreference. */
const NO_SUCH_GROUP = 115;
/** This one points after the class, where earlier versions point at its start. */
const STRAY_POSIX_CLASS = 112;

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
  const offset = isBefore(version, '10.47') ? fault.offset : offsetBefore1047(source, fault);
  return { ...fault, offset, note: noteOnVersions(version, source, fault.code) };
}

function offsetBefore1047(source: string, { code, offset }: CompileFault): number {
  const read = source.slice(0, offset);
  if (code === STRAY_POSIX_CLASS) return Math.max(read.lastIndexOf('[:'), 0);
  const hasMoved = MOVED_BY_ONE.includes(code) || (code === NO_SUCH_GROUP && /\\\d+$/.test(read));
  return hasMoved ? read.replace(/.$/su, '').length : offset;
}

function noteOnVersions(version: string, source: string, code: number): string {
  if (code === LOOKBEHIND_LENGTH && hasEndlessLookbehind(source))
    return '; no version of PCRE2 takes a lookbehind that may be over 255 characters long, but \\K may do instead';
  const newer = NEWER_SYNTAX[code];
  return newer && isBefore(version, newer.since)
    ? `; this engine is PCRE2 ${version}, too old for ${newer.what}, which came with ${newer.since}`
    : '';
}
