import { readEscape } from './escapes.js';
import type { TokenList } from './token-list.js';
import { applyRules, invalid, matchAt, means, type Meaning, type Rule, type Token } from './token.js';
import { lookUp, POSIX_CLASSES } from './vocabulary.js';

/** PCRE2 passes over empty quotes, and with `(?xx)` over spaces, while it looks for the `^`. */
const OPENER = /\[(?:(?:\\E|\\Q\\E)*\^)?/y;
const SPACED_OPENER = /\[(?:(?:\\E|\\Q\\E|[ \t])*\^)?/y;

const SPACE: Rule[] = [[/[ \t]+/y, means('comment', 'space, which is ignored')]];
const POSIX: Rule[] = [[/\[:(\^?)([A-Za-z]+):\]/y, posixClass]];

function posixClass([written, caret, name]: string[]): Meaning {
  const member = lookUp(POSIX_CLASSES, name);
  if (!member) return invalid(`PCRE2 does not know ${written}`);
  return { kind: 'set', text: caret ? `any character but ${member}` : member };
}

/** Reads a class, such as `[^a-z\d]`, from its opening bracket on. */
export function readClass(list: TokenList, ignoresSpace: boolean): void {
  const [written = '['] = matchAt(ignoresSpace ? SPACED_OPENER : OPENER, list.source, list.at) ?? [];
  const text = written.endsWith('^') ? 'one character that is none of these:' : 'one character of these:';
  const opener = list.add({ kind: 'class-open', text, length: written.length });

  list.depth++;
  const members: Token[] = [];
  // A bracket that comes before any member is a member itself.
  while (!list.atEnd && (list.quoting || members.length === 0 || list.source[list.at] !== ']')) {
    const token = readMember(list, members, ignoresSpace);
    if (token.kind !== 'comment' && token.kind !== 'quote') members.push(token);
  }
  list.depth--;

  if (list.atEnd) return void Object.assign(opener, invalid('this square bracket is never closed'));
  const closer = list.add({ kind: 'class-close', text: 'the end of the set', length: 1 });
  closer.partner = opener.start;
  opener.partner = closer.start;
}

function readMember(list: TokenList, before: Token[], ignoresSpace: boolean): Token {
  const { source, at } = list;
  if (list.quoting) return list.addQuoted();
  if (source[at] === '\\') return list.add(readEscape(source, at, { inClass: true, groupsSoFar: 0 }));
  if (source[at] === '-' && source[at + 1] !== ']') return readHyphen(list, before);
  const piece = applyRules(POSIX, source, at) ?? (ignoresSpace ? applyRules(SPACE, source, at) : undefined);
  return piece ? list.add(piece) : list.addLiteral();
}

/** A hyphen makes a range only after a single character that does not end a range itself. */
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
