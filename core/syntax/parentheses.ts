import { EXTENDED_CLASS } from './extended-class.js';
import { applyRules, invalid, means, type Cursor, type Meaning, type Piece, type Rule } from './token.js';
import { FLAG_LETTERS, GROUP_OPENERS, lookUp, SETTINGS, VERBS, WORD_OPENERS } from './vocabulary.js';
import { backreference, groupReference, recursion } from './wording.js';

/** Parses everything that starts with `(?` or `(*`, except named groups. */

/** Inline flags such as `(?i-m)`. With a colon in place of the parenthesis, they open a group. */
export const FLAG_CHANGE = /\(\?(\^?)((?:a[DPSTW]|[imnsxJUra])*)(?:-((?:a[DPSTW]|[imnsxJUra])*))?([:)])/y;

export function flagWords(letters: string): string[] {
  return [...new Set(letters.match(/xx|a[DPSTW]|./g))];
}

function flagChange([, reset, on = '', off = '', end]: string[]): Meaning {
  const named = (letters: string): string[] =>
    flagWords(letters).flatMap((word) => lookUp(FLAG_LETTERS, word) ?? []);
  const changes = [
    ...(reset ? ['the flags i, m, n, s and x are off'] : []),
    ...named(on),
    ...named(off).map((flag) => `no longer “${flag}”`),
  ];
  const text = changes.join('; ') || 'no change of flags';
  return end === ':'
    ? { kind: 'group', text: `a group with its own flags: ${text}` }
    : { kind: 'flags', text: `from here on: ${text}` };
}

function group(text: string | undefined): Meaning {
  return { kind: 'group', text: text ?? 'a group of a kind that PCRE2 does not know' };
}

function condition([, test = '']: string[], { source, context }: Cursor): Meaning {
  const branching = (when: string): Meaning =>
    group(`a condition: the first alternative if ${when}, else the second`);
  if (test === 'DEFINE') return group('a group that only defines groups, to be used elsewhere');
  const [, orLater, version] = /^VERSION(>?)=(.*)/.exec(test) ?? [];
  if (version !== undefined) return branching(`PCRE2's version is ${version}${orLater ? ' or later' : ''}`);

  // `(?(R)` and `(?(R1)` test for recursion, unless the pattern has a group with that name.
  const isName = [`(?<${test}>`, `(?P<${test}>`, `(?'${test}'`].some((opener) => source.includes(opener));
  const [, called] = (isName ? undefined : /^R(\d*$|&.*)/.exec(test)) ?? [];
  if (called === '' || called === '0') return branching('this is inside a recursion or a call of a group');
  const { reference, name } = groupReference((called ?? test).replace(/[&<>']/g, ''), context);
  const when = called === undefined ? `${name} has captured something` : `the latest call is of ${name}`;
  return { ...branching(when), reference };
}

function verb([, word, argument]: string[]): Meaning {
  const setting = argument === undefined ? lookUp(SETTINGS, word) : undefined;
  if (setting) return { kind: 'setting', text: setting };
  if (word === 'SKIP' && argument)
    return {
      kind: 'verb',
      text: `if what follows fails, the search goes on from the place named “${argument}”`,
    };
  const text = lookUp(VERBS, word === '' && argument ? 'MARK' : word);
  return text ? { kind: 'verb', text } : invalid(`PCRE2 does not know (*${word})`);
}

function call([, whole, number, name, returned]: string[], { context }: Cursor): Meaning {
  const meaning = recursion(whole ? '0' : (number ?? name ?? ''), context);
  return returned
    ? { ...meaning, text: `${meaning.text}, keeping what the groups ${returned} capture there` }
    : meaning;
}

function limit([, what = '', value]: string[]): Meaning {
  const name = what === 'RECURSION' ? 'depth' : what.toLowerCase();
  return {
    kind: 'setting',
    text: `lowers PCRE2's ${name} limit to ${value}${what === 'HEAP' ? ' KiB' : ''}`,
  };
}

function tooNew(what: string, since: string): Rule[1] {
  return (_, { context }) => invalid(`${what} needs PCRE2 ${since}, and this engine is ${context.version}`);
}

const CALL_WITH_GROUPS = /\(\?(?:(R)|([+-]?\d+)|(?:&|P>)([\w\x80-\uffff]+))\(([^()]+)\)\)/y;

/** In a callout's text, the closing delimiter is doubled to stand for itself. */
const CALLOUT = /\(\?C(?:\{(?:[^}]|\}\})*\}?|([`'"^%#$])(?:(?!\1)[^]|\1\1)*\1?|\d*)\)?/y;

const RULES: Rule[] = [
  [/\(\?([:=!>|*]|<[=!*])/y, ([, opener]) => group(lookUp(GROUP_OPENERS, opener))],
  [FLAG_CHANGE, flagChange],
  [/\(\?#[^)]*\)/y, means('comment', 'a comment')],
  [/\(\?#[^]*/y, () => invalid('a comment that is never closed')],
  [/\(\?(?:(R)|([+-]?\d+)|(?:&|P>)([\w\x80-\uffff]+))\)/y, call],
  [CALL_WITH_GROUPS, call, '10.47'],
  [CALL_WITH_GROUPS, tooNew('a call that keeps groups', '10.47')],
  [/\(\?P=([\w\x80-\uffff]+)\)/y, ([, name = ''], { context }) => backreference(name, context)],
  [CALLOUT, means('callout', 'a callout, which does nothing here')],
  [/\(\?(?=\([?*])/y, () => group('a condition: the first alternative if this test holds, else the second')],
  [/\(\?\(([\w\x80-\uffff<>'&+=.-]+)\)/y, condition],
  [EXTENDED_CLASS, means('set', 'one character of a set that is made from other sets'), '10.45'],
  [EXTENDED_CLASS, tooNew('a set that is made from other sets', '10.45')],
  [
    /\(\*(?:scs|scan_substring):\([^()]*\)/y,
    () => group('a test on the text that a group has captured'),
    '10.45',
  ],
  [/\(\*([a-z_]+):/y, ([, word]) => group(lookUp(WORD_OPENERS, word))],
  [/\(\*LIMIT_(MATCH|DEPTH|HEAP|RECURSION)=(\d+)\)/y, limit],
  [/\(\*UTF(?:8|16)\)/y, means('setting', 'match by code point, as xypcre always does')],
  [/\(\*(?=[A-Z:])([A-Z_]*)(?::([^)]*)\)?|\))/y, verb],
  [/\(\*[A-Za-z_]+/y, () => invalid('an unfinished verb, as in (*SKIP)')],
  [/\(\?(?:P?<[\w\x80-\uffff]*)?/y, () => group('an unfinished group, as in (?:…) or (?<name>…)')],
];

/** Returns `undefined` for a plain parenthesis. */
export function readParenthesis(cursor: Cursor): Piece | undefined {
  return applyRules(RULES, cursor);
}
