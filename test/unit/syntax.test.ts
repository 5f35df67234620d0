import { expect, test } from 'vitest';
import { explain as explainOn } from '../../core/advice/explanation/explain.js';
import { describeParts } from '../../core/advice/explanation/parts.js';
import { engines } from '../support/engines.js';

const explain = (pattern: string, options = {}) => explainOn(engines.wasm, pattern, options);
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
    '1 set: a digit (ASCII only)',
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
  ['[z-a]', 'z-a', 'range out of order'],
  ['c{3,1}', '{3,1}', 'numbers out of order'],
  ['(a)\\2', '\\2', 'non-existent'],
  ['a\\k<b>c', '\\k<b>', 'non-existent'],
  ['\\p{Foo}x', '\\p{Foo}', 'unknown property'],
  ['\\o{9}', '\\o{9}', 'non-octal'],
  ['\\x{110000}', '\\x{110000}', 'too large'],
  ['(?<a>x)(?<a>y)', '(?<a>', 'same name'],
  ['x(?<=a+)b', '(?<=', 'no version of PCRE2'],
])('%s is not explained as valid', ([pattern, blamed, message]) => {
  for (const engine of Object.values(engines)) {
    const { parts, error } = explainOn(engine, pattern);
    expect(error).toEqual({ message: expect.stringContaining(message), offset: expect.any(Number) });
    expect(
      parts.filter(({ kind }) => kind === 'error').map(({ start, end }) => pattern.slice(start, end)),
    ).toEqual([blamed]);
  }
});

test.for([
  ['\\w', {}, '(ASCII only)'],
  ['\\b', {}, '(ASCII only)'],
  ['(*UCP)\\d', {}, '(all of Unicode)'],
  ['\\S', { unicode: true }, '(all of Unicode)'],
  ['(*UCP)(?aD)\\d', { version: '10.43' }, '(ASCII only)'],
  ['(*UCP)(?aD)\\w', { version: '10.43' }, '(all of Unicode)'],
  ['\\h', {}, 'no-break space'],
  ['$', {}, 'before a newline that ends it'],
  ['(?m)$', {}, 'the end of a line'],
  ['(*BSR_UNICODE)\\R', {}, 'any other of Unicode'],
  ['(a)(b)\\g{-1}', {}, 'group 2 (the one opened last)'],
  ['(a)(b)(?-2)', {}, 'the pattern of group 1'],
  ['(a)(?+1)', {}, 'the pattern of group 2'],
  ['(?(R)', {}, 'inside a recursion'],
  ['(a)(?(R1)', {}, 'the latest call is of group 1'],
  ['(?<R>a)(?(R)', {}, 'the group “R” has captured'],
  ['(?<R>a)\\k<R>', {}, 'the group “R” captured'],
  ['(*SKIP:m)', {}, 'the place named “m”'],
  ['abc', { ignoreCase: true }, 'the text “abc”, in either case'],
  ['(?i)1(?-i)a', {}, /^the character “a”$/],
  ['a.b', { fixed: true, ignoreCase: true }, 'in either case'],
  ['\\y', { dialect: 'original' }, 'the character “y”'],
  ['a{,3}', { version: '10.42' }, 'the text “a{,3}”'],
  ['a{,3}', { version: '10.43' }, '0 to 3 times'],
  ['a{,}', { version: '10.43' }, 'the text “a{,}”'],
  ['a{ 1, 2 }', { version: '10.42' }, 'the text'],
  ['a{ 1, 2 }', { version: '10.43' }, '1 to 2 times'],
  ['(?[ (\\d & [^3]) + [:alpha:] ])', { version: '10.45' }, /^one character of a set/],
  ['(?[ \\d ])', { version: '10.44' }, 'needs PCRE2 10.45'],
  ['((a))(?1(2))', { version: '10.47' }, 'keeping what the groups 2 capture'],
  ['((a))(?1(2))', { version: '10.42' }, 'needs PCRE2 10.47'],
])('the last part of %s, read with %j, is %s', ([pattern, options, words]) => {
  expect(describeParts(pattern, options, undefined).at(-1).text).toMatch(words);
});

test.for(['(?C12)', '(?C"a(""b)")', '(?C{a}}(})'])('the callout %s is one part', (pattern) => {
  expect(explain(pattern).parts).toMatchObject([{ start: 0, end: pattern.length }]);
});
