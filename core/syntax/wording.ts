import { invalid, type Context, type Meaning } from './token.js';
import { lookUp } from './vocabulary.js';

/** Descriptions of syntax whose meaning depends on the flags, the settings or earlier groups. */

const NAMED: Record<string, string> = {
  ' ': 'a space',
  '\t': 'a tab',
  '\n': 'a line feed (LF)',
  '\r': 'a carriage return (CR)',
};

/** The suffix ", in either case" if case is ignored and the text has letters with case. Otherwise empty. */
export function caseNote(text: string, flags: string): string {
  return flags.includes('i') && text.toLowerCase() !== text.toUpperCase() ? ', in either case' : '';
}

/** Describes a character by showing it. */
export function character(
  kind: 'literal' | 'escape',
  code: number,
  context: Pick<Context, 'flags'>,
): Meaning {
  const typed = String.fromCodePoint(code);
  const named = lookUp(NAMED, typed);
  if (named) return { kind, code, text: named };
  if (/[\p{C}\p{Z}]/u.test(typed)) return { ...characterCode(code, context), kind };
  return { kind, code, text: `the character “${typed}”${caseNote(typed, context.flags)}` };
}

/** Describes a character by its code point. */
export function characterCode(code: number, { flags }: Pick<Context, 'flags'>): Meaning {
  if (code > 0x10ffff) return invalid('there is no character above U+10FFFF');
  const digits = code.toString(16).toUpperCase().padStart(4, '0');
  return {
    kind: 'escape',
    code,
    text: `the character U+${digits}${caseNote(String.fromCodePoint(code), flags)}`,
  };
}

/**
 * A suffix that says whether a set such as `\w` is ASCII or Unicode. `asciiFlags` are the flags that keep it ASCII even
 * after `(*UCP)`.
 */
export function unicodeNote({ settings, flags }: Context, asciiFlags: string, isNegated = false): string {
  const isAscii = !settings.has('UCP') || [...asciiFlags].some((flag) => flags.includes(flag));
  if (isAscii && isNegated) return ' (so also é, ж and all else that is not ASCII)';
  return isAscii ? ' (ASCII only)' : ' (all of Unicode)';
}

/**
 * Resolves a reference to a group: a name, a number, or a signed number that is relative to the groups opened so far.
 */
export function groupReference(
  written: string,
  { groupsSoFar }: Context,
): { reference: number | string; name: string } {
  if (!/^[+-]?\d+$/.test(written)) return { reference: written, name: `the group “${written}”` };
  const given = Number(written);
  if (!/^[+-]/.test(written))
    return { reference: given, name: given === 0 ? 'the whole pattern' : `group ${given}` };
  const reference = groupsSoFar + given + (given < 0 ? 1 : 0);
  const relative = given < 0 ? 'opened last' : 'to be opened next';
  const which =
    Math.abs(given) === 1
      ? `the one ${relative}`
      : `${Math.abs(given)} ${given < 0 ? 'back' : 'on'} from here`;
  return { reference, name: `group ${reference} (${which})` };
}

export function backreference(written: string, context: Context): Meaning {
  const { reference, name } = groupReference(written, context);
  const text = `the text that ${name} captured, again${caseNote('a', context.flags)}`;
  return { kind: 'backreference', reference, text };
}

export function recursion(written: string, context: Context): Meaning {
  const { reference, name } = groupReference(written, context);
  const what = reference === 0 ? name : `the pattern of ${name}`;
  return { kind: 'recursion', reference, text: `${what}, matched anew from here` };
}
