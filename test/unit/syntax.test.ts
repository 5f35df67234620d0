import { expect, test } from 'vitest';
import { replacementHint, unicodeHint } from '../../core/syntax/call-hints.js';
import { explain } from '../../core/syntax/explain.js';

const cut = (pattern: string) => explain(pattern).parts.map(({ start, end }) => pattern.slice(start, end));

test.for([
  ['abc+', ['ab', 'c', '+']],
  ['[^]a-z\\d-]', ['[^', ']', 'a-z', '\\d', '-', ']']],
  ['(?x) a # b)\n{2}', ['(?x)', ' ', 'a', ' ', '# b)', '\n', '{2}']],
  ['\\Q(a\\E+\\12', ['\\Q', '(', 'a', '\\E', '+', '\\12']],
  ['(?(?=a)b|(*:m)\\g{-1})', ['(?', '(?=', 'a', ')', 'b', '|', '(*:m)', '\\g{-1}', ')']],
  ['(?<na', ['(?<na']],
  ['😀{1,', ['😀{1,']],
])('%j is cut into its parts', ([pattern, parts]) => {
  expect(cut(pattern)).toEqual(parts);
});

test('parts say what they do, under the flags in force', () => {
  expect(
    explain('(?m)^(?<y>\\d{4})+?').parts.map(({ kind, depth, text }) => `${depth} ${kind}: ${text}`),
  ).toEqual([
    '0 flags: from here on: ^ and $ match at every line',
    '0 anchor: the start of a line',
    '0 capture: capturing group 1, named “y”',
    '1 set: a digit',
    '1 quantifier: exactly 4 times',
    '0 close: the end of group 1',
    '0 quantifier: once or more, as few as will do',
  ]);
  expect(explain('(?|(a)|(b)(c))(?n)(d)(?<e>)').parts.flatMap(({ group }) => group ?? [])).toEqual([
    1, 1, 2, 3,
  ]);
});

test('the longest and deepest patterns are read, to a bounded depth', () => {
  for (const unit of ['(', '[', '\\p{', '(?<a', '(?C"', '{1', '(*A:', '[[:a']) {
    const { parts } = explain(unit.repeat(100_000 / unit.length));
    expect(parts.reduce((most, { depth }) => Math.max(most, depth), 0)).toBeLessThanOrEqual(251);
  }
});

test.for([
  ['/img_\\d+/i', 'delimiters', '(?i)img_\\d+'],
  ['/\\d+/', 'delimiters', '\\d+'],
  ['/^a$/', 'delimiters', '^a$'],
  ['/cat/gi', 'delimiters', '(?i)cat'],
  ['*.jpg', 'glob', '.*\\.jpg$'],
  ['*a?.*', 'glob', '.*a.\\..*'],
  ['(?i)(*UCP)a', 'verb_order', '(*UCP)(?i)a'],
  ['[\\w-.]\\My', 'pcre1', '[\\w\\-.]My'],
])('%s gets the hint %s', ([pattern, kind, fix]) => {
  expect(explain(pattern).hints).toMatchObject([{ kind, fix }]);
});

test.for(['/usr/bin', 'a*b', '/tmp/', '/usr/s', '/home/\\w+/', '/[^/]+/', '[\\w-]', '(*UCP)(*LF)a', 'a/b/i'])(
  '%s gets none',
  (pattern) => {
    expect(explain(pattern).hints).toEqual([]);
  },
);

test.for([
  ['$<y> \\g<y> $y \\g<1>', '${y} ${y} ${y} ${1}'],
  ['$&1 $&', '${0}1 $0'],
  ['$z \\$y $1 \\\\g<y>', undefined],
])('the replacement %s is meant as %s', ([replace, fix]) => {
  expect(replacementHint({ pattern: '(?<y>a)', replace, mode: 'xypcre' })?.fix).toBe(fix);
});

test('a match that stops inside a word suggests UCP', () => {
  expect(unicodeHint('\\w+', 'crème', { offsets: [0, 2, 3, 5], stride: 2 })?.fix).toBe('(*UCP)\\w+');
  expect(unicodeHint('\\w+', 'a €b', { offsets: [0, 1, 3, 4], stride: 2 })).toBeUndefined();
});

test.for(['(?C12)', '(?C"a(""b)")', '(?C{a}}(})'])('the callout %s is one part', (pattern) => {
  expect(explain(pattern).parts).toMatchObject([{ start: 0, end: pattern.length }]);
});
