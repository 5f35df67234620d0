import { recursion } from './escapes.js';
import { applyRules, invalid, means, type Meaning, type Piece, type Rule } from './token.js';
import {
  FLAG_LETTERS,
  GROUP_OPENERS,
  lookUp,
  nameGroup,
  SETTINGS,
  VERBS,
  WORD_OPENERS,
} from './vocabulary.js';

/** Everything that starts with `(?` or `(*`, but for named groups. */

/** Flags to turn on and off. It ends in `:` if it opens a group. */
export const FLAG_CHANGE = /\(\?(\^?)((?:a[DPSTW]|[imnsxJUra])*)(?:-((?:a[DPSTW]|[imnsxJUra])*))?([:)])/y;

function flagChange([, reset, on = '', off = '', end]: string[]): Meaning {
  const named = (letters: string): string[] =>
    [...new Set(letters)].flatMap((letter) => lookUp(FLAG_LETTERS, letter) ?? []);
  const changes = [
    ...(reset ? ['the default flags'] : []),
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

function condition([, test = '']: string[]): Meaning {
  if (test === 'DEFINE') return group('a group that only defines groups, to be used elsewhere');
  const when = test.startsWith('VERSION')
    ? `PCRE2's version is ${test.slice('VERSION'.length)}`
    : /^R(?:\d*$|&)/.test(test)
      ? 'this is inside a recursion'
      : `${nameGroup(test.replace(/[<>']/g, ''))} took part`;
  return group(`a condition: the first alternative if ${when}, else the second`);
}

function verb([, word, argument]: string[]): Meaning {
  const setting = argument === undefined ? lookUp(SETTINGS, word) : undefined;
  if (setting) return { kind: 'setting', text: setting };
  const text = lookUp(VERBS, word === '' && argument ? 'MARK' : word);
  return text ? { kind: 'verb', text } : invalid(`PCRE2 does not know (*${word})`);
}

/** In a callout's text, the closing delimiter is doubled to stand for itself. */
const CALLOUT = /\(\?C(?:\{(?:[^}]|\}\})*\}?|([`'"^%#$])(?:(?!\1)[^]|\1\1)*\1?|\d*)\)?/y;

const RULES: Rule[] = [
  [/\(\?([:=!>|*]|<[=!*])/y, ([, opener]) => group(lookUp(GROUP_OPENERS, opener))],
  [FLAG_CHANGE, flagChange],
  [/\(\?#[^)]*\)/y, means('comment', 'a comment')],
  [/\(\?#[^]*/y, () => invalid('a comment that is never closed')],
  [/\(\?(?:(R|[+-]?\d+)|(?:&|P>)([\w\x80-\uffff]+))\)/y, recursion],
  [
    /\(\?P=([\w\x80-\uffff]+)\)/y,
    ([, name]) => ({ kind: 'backreference', text: `the text that ${nameGroup(name)} captured, again` }),
  ],
  [CALLOUT, means('callout', 'a callout, which does nothing here')],
  [/\(\?(?=\([?*])/y, () => group('a condition: the first alternative if this test holds, else the second')],
  [/\(\?\(([\w\x80-\uffff<>'&+=.-]+)\)/y, condition],
  [/\(\?(?=\[)/y, () => group('a set that is made from other sets (PCRE2 10.45 and later)')],
  [
    /\(\*(?:scs|scan_substring):\([^()]*\)/y,
    () => group('a test on the text of a captured group (PCRE2 10.45 and later)'),
  ],
  [/\(\*([a-z_]+):/y, ([, word]) => group(lookUp(WORD_OPENERS, word))],
  [
    /\(\*LIMIT_(MATCH|DEPTH|HEAP|RECURSION)=(\d+)\)/y,
    ([, what = '', limit]) => ({
      kind: 'setting',
      text: `lowers PCRE2's ${what.toLowerCase()} limit to ${limit}`,
    }),
  ],
  [/\(\*UTF(?:8|16)\)/y, means('setting', 'match by code point, as xypcre always does')],
  [/\(\*(?=[A-Z:])([A-Z_]*)(?::([^)]*)\)?|\))/y, verb],
  [/\(\*[A-Za-z_]+/y, () => invalid('an unfinished verb, as in (*SKIP)')],
  [/\(\?(?:P?<[\w\x80-\uffff]*)?/y, () => group('an unfinished group, as in (?:…) or (?<name>…)')],
];

/** Returns `undefined` for a plain parenthesis. */
export function readParenthesis(source: string, at: number): Piece | undefined {
  return applyRules(RULES, source, at);
}
