import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { explain } from '../../core/advice/explanation/explain.js';
import { JIT_WORKAROUNDS } from '../../core/pcre/jit-bugs.js';
import { LIBRARY_WORKAROUNDS } from '../../core/pcre/library-bugs.js';
import { workaroundEdits } from '../../core/pcre/workaround.js';
import { applyEdits } from '../../core/syntax/edits.js';
import { isBefore } from '../../core/syntax/version.js';
import { callOn, engines } from '../support/engines.js';

/** CI runs these on PCRE2 10.34, 10.42, 10.44 and 10.47. The right values are Perl's. */
describe.for(Object.values(engines))('on PCRE2 $info.pcre2', (engine) => {
  const version = engine.info.pcre2;
  const marked = (pattern, string, replace = '#') =>
    callOn(engine, 'pcrereplace', { string, pattern, replace });

  test.for(
    [
      ['10.00', '(ab|a)\\s*b', 'ab', '#'],
      ['10.00', '(\\w+(*PRUNE)|).{2,}|x', 'aab', 'aab'],
      ['10.00', '\\w+?(*SKIP)(*F)|b', 'ab', 'ab'],
      ['10.00', '(ab|a){2}c*b', 'aab', '#'],
      ['10.00', '(?:(ab|a)c*b){2}', 'abab', '#'],
      ['10.00', '\\S+\\hx', 'a\u00a0x', '#'],
      ['10.00', '\\R+\\sx', '\n\nx', '#'],
      ['10.00', '(*LF).+\\Rx', 'a\rx', '#'],
      ['10.00', 'a+(?:bc)?+a', 'aa', '#'],
      ['10.00', 'a+(?>|b)a', 'aa', '#'],
      ['10.00', '(?=a)b?a', 'a', '#'],
      ['10.00', '(?i)\\b(?<!x)(?=a)b?A', 'a', '#'],
      ['10.00', '(?=A|[Aa]).', 'a', '#'],
      ['10.00', '(?=a)(b)*+a', 'a', '#'],
      ['10.00', '(?(?=a)a|b)', 'a', '#'],
      ['10.00', '(CHAN|LINE)[ab]{0,2}', 'LINE', '#'],
      ['10.00', '[À-ž，！？：；（）]+', 'Łódź', '#d#'],
      ['10.00', '[^À-ž，！？：；（）]+', 'Łódź', 'Łó#ź'],
      ['10.00', '(?i)[\\x{100}-\\x{9fff}]', 'aŁ中', 'a##'],
      ['10.45', '(?[ [À-ž ，！？：；（）] - [ó] ])', 'Łó ź', '#ó #'],
      ['10.43', '(?<=\\bcats?\\b).', 'catalog cats.', 'catalog cats#'],
      ['10.43', '(?<=\\d{1,3}(?=px))px', '12px', '12#'],
      ['10.43', '(?<=AB|CD?\\B)D', 'CD', 'C#'],
      ['10.43', '(*NO_JIT)(?<=AB|CD?)D', 'CD', 'C#'],
      ['10.43', '(*NO_JIT)(?(?<=\\d{1,3})a|1)', '1', '#'],
      ['10.43', '(?<!a?+)b', 'ab', 'ab'],
      ['10.47', '((\\w++(?1(2))c|[ab]{2,})++)*b', 'aab', 'aa#'],
    ].filter(([since]) => !isBefore(version, since)),
  )('from %s on, %s in %s gives %s', ([, pattern, string, result]) => {
    expect(marked(pattern, string)).toBe(result);
  });

  test('a possessive group keeps nothing from a failed attempt', () => {
    expect(marked('(b)*+x|c', 'bc', '[$1]')).toBe('b[]');
  });

  test('a repeated set gives back a character that the next set needs', () => {
    const sets = [...'dDsSwWhHvVNRX'].map((letter) => `\\${letter}`).concat('.', '\\p{L}', '\\P{Z}', '[^a]');
    const subjects = [...'a1 é\n\r\v\u0085\u00a0\u180e\u2028'].map((own) => own + own);
    const found = (pattern) => callOn(engine, 'pcretest', { string: subjects, pattern }).join();
    const patterns = ['', '(*UCP)', '(*LF)', '(*ANY)', '(*BSR_UNICODE)'].flatMap((setting) =>
      sets.flatMap((first) => sets.map((second) => `${setting}${first}+${second}`)),
    );
    expect(found(patterns[0])).toContain('true');
    expect(patterns.filter((pattern) => found(pattern) !== found(`(*NO_AUTO_POSSESS)${pattern}`))).toEqual(
      [],
    );
  });

  test('a class holds what its members hold, each by itself', () => {
    const EDGES = [
      0x41, 0xc0, 0xff, 0x100, 0x101, 0x178, 0x17f, 0x180, 0x25c, 0x7fff, 0x8000, 0xa7ab, 0x1f600,
    ];
    const escaped = (code: number) => `\\x{${code.toString(16)}}`;
    const high = fc.integer({ min: 0, max: 30 }).map((step) => 0xff01 + 2 * step);
    const range = fc.tuple(fc.constantFrom(...EDGES), fc.constantFrom(...EDGES)).map((ends) =>
      ends
        .sort((a, b) => a - b)
        .map(escaped)
        .join('-'),
    );
    const member = fc.oneof(range, fc.constantFrom('\\d', '\\p{Greek}', '\\x{ff}', '\\x{100}', '\\Q^\\E'));
    const members = fc
      .tuple(
        fc.array(member, { minLength: 1, maxLength: 3 }),
        fc.array(high.map(escaped), { maxLength: 9, size: 'max' }),
      )
      .map((lists) => lists.flat());
    const subject = `${String.fromCodePoint(...EDGES.flatMap((code) => [code - 1, code, code + 1]))}1αŁ中！＃^`;
    fc.assert(
      fc.property(members, fc.boolean(), fc.constantFrom('', '(?i)'), (all, isNegated, flags) => {
        const anyOf = all.map((own) => `[${own}]`).join('|');
        expect(marked(`${flags}[${isNegated ? '^' : ''}${all.join('')}]`, subject)).toBe(
          marked(flags + (isNegated ? `(?!${anyOf}).` : anyOf), subject),
        );
      }),
    );
  });

  test('an error has its place in the pattern as it was given', () => {
    const pattern = '(a|bb)c*(*PRUNE)[À-ž，！？：；（）](';
    expect(explain(engine, pattern).error.offset).toBe(pattern.length);
  });

  test.for([
    ['10.40', '\\p{Script=Han}'],
    ['10.43', '(?<=a{1,3})b'],
    ['10.43', '(?r)k'],
    ['10.43', '(?i-r:k)'],
    ['10.43', '(?aD)\\d'],
    ['10.43', '\\x{ 41 }'],
    ['10.43', '(a)\\g{1 }'],
    ['10.43', '\\N{,3}'],
    ['10.44', `(?<${'n'.repeat(40)}>x)`],
    ['10.45', '\\p{  ^ L u }'],
    ['10.45', '(?[[a-z]-[aeiou]])'],
    ['10.45', '(?[ []a] ])'],
    ['10.45', '(*TURKISH_CASING)i'],
    ['10.45', '(*CASELESS_RESTRICT)i'],
    ['10.45', '(a)(*scs:(1)a)'],
    ['10.47', '((a))(?1(2))'],
  ])('what came with %s, %s, is explained, or the engine is called too old', ([since, pattern]) => {
    const { error, parts } = explain(engine, pattern);
    if (isBefore(version, since))
      expect(error.message).toMatch(new RegExp(`${version}, too old for .* ${since}$`));
    else
      expect([
        error,
        parts.filter(({ text }) => /cannot explain|never closed|needs PCRE2/.test(text)),
      ]).toEqual([null, []]);
  });

  test.for(['(?z)', '\\[(?', '\\(?[a', '(*NOTHING)', '(?<=a+)b'])(
    'the age of the engine is not blamed for %s',
    (pattern) => {
      expect(explain(engine, pattern).error.message).not.toContain('too old');
    },
  );
});

const edited = (source: string, version: string) =>
  applyEdits(source, workaroundEdits([...LIBRARY_WORKAROUNDS, ...JIT_WORKAROUNDS], source, { version }));

test.for([
  ['(?>a|b)', ['10.42']],
  ['(ab|a)c*b', ['10.32', '10.42']],
  ['(?x)(a|b)[ab] { 00 , 2 }', ['10.45', '10.47']],
  ['(?<=\\bcats?\\b).', ['10.44', '10.45', '10.47', '10.48']],
  ['[À-ž，！？：；（）]', ['10.45', '10.47']],
  ['(A|C)[ACGT]*N', []],
  ['(?<=a|bc)\\b\\d{1,3}[À-ž]+', []],
  ['"[^"]*"(*SKIP)(*FAIL)|,', []],
])('%s is edited only on %j', ([source, versions]) => {
  const tried = ['10.32', '10.42', '10.44', '10.45', '10.47', '10.48'];
  expect(tried.filter((version) => edited(source, version) !== source)).toEqual(versions);
});

test.runIf(process.env.EXPECTED_PCRE2)('the native library is the one that CI has put in place', () => {
  expect(engines.native.info).toMatchObject({ pcre2: process.env.EXPECTED_PCRE2, jit: true });
});
