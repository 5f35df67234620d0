import type { Token } from './token.js';

/**
 * `(?[…])`, from PCRE2 10.45 on. It is made of escapes, POSIX sets and ordinary classes, with operators and
 * parentheses between them.
 */

const ESCAPE = String.raw`\\Q(?:(?!\\E)[^])*\\E|\\c[^]|\\[^Qc]`;
const POSIX_SET = String.raw`\[:\^?[a-z]+:\]`;
/** The start of an inner class. Spaces are ignored, and a `]` that comes first is a literal member. */
const CLASS_START = String.raw`\[[ \t]*(?![ \t])(?:\^[ \t]*(?![ \t])|(?!\^))(?:\]|(?!\]))`;
const CLASS = String.raw`${CLASS_START}(?:${ESCAPE}|${POSIX_SET}|(?!${POSIX_SET})[^\]\\]){0,999}\]`;
const OPERAND = `${ESCAPE}|${POSIX_SET}|(?!${POSIX_SET})(${CLASS})`;

export const EXTENDED_CLASS = new RegExp(String.raw`\(\?\[(?:${OPERAND}|[^[\]\\]){0,999}\]\)`, 'y');

/** The ranges of the ordinary classes inside a `(?[…])` token. Returns none for any other token. */
export function classesInExtendedClass(source: string, token: Token): { start: number; end: number }[] {
  if (token.kind !== 'set' || !source.startsWith('(?[', token.start)) return [];
  const inside = token.start + '(?['.length;
  return [...source.slice(inside, token.end).matchAll(new RegExp(OPERAND, 'g'))]
    .filter(([, ordinaryClass]) => ordinaryClass !== undefined)
    .map(({ index, 0: written }) => ({ start: inside + index, end: inside + index + written.length }));
}
