import { readEscape } from './escapes.js';
import type { TokenList } from './token-list.js';
import {
  applyRules,
  invalid,
  matchAt,
  means,
  type Cursor,
  type Meaning,
  type Rule,
  type Token,
} from './token.js';
import { lookUp, POSIX_CLASSES } from './vocabulary.js';
import { caseNote, unicodeNote } from './wording.js';

/** While looking for a leading `^`, PCRE2 skips empty `\Q\E` quotes, and under `(?xx)` also spaces. */
const OPENER = /\[(?:(?:\\E|\\Q\\E)*\^)?/y;
const SPACED_OPENER = /\[(?:(?:\\E|\\Q\\E|[ \t])*\^)?/y;

const SPACE: Rule[] = [[/[ \t]+/y, means('comment', 'space, which is ignored')]];
const POSIX: Rule[] = [[/\[:(\^?)([A-Za-z]+):\]/y, posixClass]];

function posixClass([written, caret, typed]: string[], { context }: Cursor): Meaning {
  const ignoresCase = context.flags.includes('i') && !context.settings.has('UCP');
  const name = ignoresCase && (typed === 'upper' || typed === 'lower') ? 'alpha' : typed;
  const member = lookUp(POSIX_CLASSES, name);
  if (!member) return invalid(`PCRE2 does not know ${written}`);
  const reach =
    name === 'ascii' || name === 'xdigit'
      ? ''
      : unicodeNote(context, name === 'digit' ? 'PT' : 'P', caret === '^');
  return { kind: 'set', text: (caret ? `any character but ${member}` : member) + reach };
}

/** Reads a class, such as `[^a-z\d]`, from its opening bracket on. */
export function readClass(list: TokenList): void {
  const ignoresSpace = list.context.flags.includes('X');
  const [written = '['] = matchAt(ignoresSpace ? SPACED_OPENER : OPENER, list.source, list.at) ?? [];
  const which = written.endsWith('^') ? 'that is none of these' : 'of these';
  const text = `one character ${which}${caseNote('a', list.context.flags)}:`;
  const opener = list.add({ kind: 'class-open', text, length: written.length });

  list.depth++;
  const members: Token[] = [];
  // A `]` that comes first in a class is a literal member.
  while (!list.atEnd && (list.quoting || members.length === 0 || list.source[list.at] !== ']')) {
    const token = readMember(list, members, ignoresSpace);
    if (token.kind !== 'comment' && token.kind !== 'quote') members.push(token);
  }
  list.depth--;

  if (list.atEnd) {
    Object.assign(opener, invalid('this square bracket is never closed'));
    return;
  }
  const closer = list.add({ kind: 'class-close', text: 'the end of the set', length: 1 });
  closer.partner = opener.start;
  opener.partner = closer.start;
}

function readMember(list: TokenList, before: Token[], ignoresSpace: boolean): Token {
  const { source, at } = list;
  if (list.quoting) return list.addQuoted();
  if (source[at] === '\\') return list.add(readEscape(list, true));
  if (source[at] === '-' && source[at + 1] !== ']') return readHyphen(list, before);
  const piece = applyRules(POSIX, list) ?? (ignoresSpace ? applyRules(SPACE, list) : undefined);
  return piece ? list.add(piece) : list.addLiteral();
}

/** A hyphen makes a range only after a single character that is not itself the end of a range. */
function readHyphen(list: TokenList, before: Token[]): Token {
  const previous = before.at(-1);
  if (previous?.kind === 'set') {
    if (previous !== list.last) return list.addLiteral();
    const text = 'a range cannot start with a set; write \\- for a hyphen';
    return list.add({ ...invalid(text, 'hyphen_after_set'), length: 1 });
  }
  const startsRange = previous && previous.kind !== 'range' && before.at(-2)?.kind !== 'range';
  return startsRange ? list.add({ kind: 'range', text: 'through', length: 1 }) : list.addLiteral();
}
