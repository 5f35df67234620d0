import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { candidatesFor, REWRITES } from '../../core/advice/cure/candidates.js';
import { Rewriting } from '../../core/advice/cure/rewriting.js';
import { subjectsFrom } from '../../core/advice/cure/trial-subjects.js';
import { Scan } from '../../core/pcre/scan.js';
import { textOf } from '../support/arbitraries.js';
import { engines } from '../support/engines.js';
import { fitsPcre2, slowishPattern, SUBJECT_UNITS } from '../support/patterns.js';
import { pcre2Cases } from '../support/pcre2-cases.js';

/** The rewrites by themselves: no comparison of the product's stands between them and this test. */

const isLong = import.meta.env.MODE === 'long';
const timeout = isLong ? 0 : 300_000;

function allTexts(units: string[], length: number): string[] {
  return length === 0
    ? ['']
    : ['', ...allTexts(units, length - 1).flatMap((text) => units.map((unit) => text + unit))];
}
/** Guards suit nearly every pattern, and so would take most of the time. Every sixth random pattern gets them. */
const WITHOUT_GUARDS = Object.fromEntries(
  Object.entries(REWRITES).filter(([name]) => !name.endsWith('Guards')),
);
const SHORT_TEXTS = [...new Set([...allTexts(['a', 'b', ','], 4), ...allTexts(['a', ' ', '\r', '\n'], 3)])];

/** The JIT has faults of its own, which are no rewrite's. */
function offsetsIn(engine, pattern: string, subject: string) {
  const compiled = engine.compile(`(*NO_JIT)(*LIMIT_MATCH=20000)${pattern}`);
  const scan = new Scan(compiled, subject);
  const found = [];
  const groups = Array.from({ length: compiled.groupCount + 1 }, (_, group) => group);
  try {
    const end = scan.runToEnd(() =>
      found.push(groups.map((group) => `${scan.start(group)}-${scan.end(group)}`)),
    );
    return end === 'finished' ? found : undefined;
  } catch (error) {
    // PCRE2 10.34 compiles \K in a lookaround, and the scan refuses it.
    if (error.kind !== 'bad_pattern') throw error;
    return [['refused']];
  }
}

/** Applies each rewrite at each place, and each plan. `counts` gets how often each was compared on a match. */
function check(
  engine,
  pattern: string,
  ownSubjects: string[],
  counts: Record<string, number>,
  rewrites: object = REWRITES,
) {
  try {
    engine.compile(pattern);
  } catch {
    return;
  }
  const original = Rewriting.of(engine, pattern, {});
  if (!original) return;
  const rewritten = [
    ...Object.entries(rewrites).flatMap(([name, rewrite]) =>
      [...original.variants(rewrite)].map((own) => [name, own]),
    ),
    ...['rescanning', 'memory'].flatMap((cause) =>
      [...candidatesFor(original, cause)].map((own) => ['plans', own]),
    ),
  ].filter(([, own]) => fitsPcre2(engine, own));
  if (rewritten.length === 0) return;

  const subjects = [
    ...new Set([...ownSubjects, ...subjectsFrom(original.outline).filter((_, index) => index % 7 === 0)]),
  ];
  const expected = subjects.map((subject) => offsetsIn(engine, pattern, subject));
  const compared = new Set();
  for (const [name, { source, changedGroups }] of rewritten) {
    if (expected.some((found) => found?.length > 0)) counts[name] = (counts[name] ?? 0) + 1;
    if (compared.size === compared.add(`${source} ${changedGroups}`).size) continue;
    const kept = (found) =>
      found.map((groups) => groups.filter((_, group) => !changedGroups.includes(group))).join(' ');
    for (const [index, subject] of subjects.entries()) {
      const found = expected[index] && offsetsIn(engine, source, subject);
      if (found && kept(found) !== kept(expected[index]))
        expect(kept(found), JSON.stringify({ name, pattern, source, subject })).toBe(kept(expected[index]));
    }
  }
}

describe.for(Object.entries(engines))('%s', ([, engine]) => {
  test(
    'no rewrite of a random pattern changes a match, or a group that it does not name',
    { timeout },
    () => {
      const counts = {};
      let runs = 0;
      const subjects = fc.array(textOf(SUBJECT_UNITS, 9), { minLength: 60, maxLength: 60 });
      fc.assert(
        fc.property(slowishPattern, fc.noShrink(subjects), (pattern, own) =>
          check(
            engine,
            pattern,
            [...SHORT_TEXTS, ...own],
            counts,
            isLong || runs++ % 6 === 0 ? REWRITES : WITHOUT_GUARDS,
          ),
        ),
        { numRuns: isLong ? 50_000 : 2500 },
      );
      const unused = [...Object.keys(REWRITES), 'plans'].filter((name) => !(name in counts));
      expect(unused.filter((name) => name !== 'optionalSeparator')).toEqual([]);
    },
  );

  test('[^\\r] in place of a named LF would lose a match that starts inside a CRLF', () => {
    const counts = {};
    check(engine, '((\\n|.*)*a)*a', ['\r\naa'], counts);
    expect(counts).not.toHaveProperty('loopToRun');
  });

  test('nor of two runs with an optional separator, which random patterns seldom have', () => {
    const counts = {};
    const shape = fc.tuple(
      fc.constantFrom('', '^', '(?i)', 'b'),
      fc.constantFrom('a*', '(\\w+)', '.*', '[ab]{2,}'),
      fc.constantFrom(',?', 'a?', '(b|,a)?', '(?:a*)?', '(,|)?', '\\n?'),
      fc.constantFrom('a+', 'a*', 'a{2,}', '[ab]+'),
      fc.constantFrom('', '$', 'a', ',', '\\b'),
    );
    for (const parts of fc.sample(shape, 250))
      check(engine, parts.join(''), SHORT_TEXTS, counts, WITHOUT_GUARDS);
    expect(counts.optionalSeparator).toBeGreaterThan(100);
  });

  test('a group with a backreference to itself is left alone', () => {
    expect(Rewriting.of(engine, '(\\1a|.*)*aa|\\Saa+', {})).toBeUndefined();
    expect(Rewriting.of(engine, '(a|.*)*\\1', {})).toBeDefined();
  });

  test('a guard does not bring out a match that a bug of PCRE2 hides from the pattern', () => {
    const counts = {};
    for (const pattern of ['(?=b)(a*)*b', ',\\R+\\s+a', 'a+(?:b,)?+a'])
      check(engine, pattern, [...SHORT_TEXTS, ',\n\na'], counts);
    expect(counts.stepGuards).toBe(3);
  });

  test('nor of lookaheads and counted loops, which guards read in their own ways', { timeout }, () => {
    const counts = {};
    const part = fc.constantFrom(
      '.*a',
      '(a|ab)+,',
      'a{2,3}',
      '\\w+$',
      '(?>a*|b),?',
      '\\s',
      '[^,]*\\R',
      '\\w|',
    );
    const lookahead = fc.tuple(fc.constantFrom('(?=', '(?=', '(?!'), part).map((own) => `${own.join('')})`);
    const maybe = fc.oneof(lookahead, fc.constant(''));
    const shape = fc.tuple(
      fc.constantFrom('', '', '^', '\\b', '(?m)^', '(?i)'),
      maybe,
      maybe,
      fc.constantFrom('(a,?){2,30}', '(?:\\w{1,3}+\\s?){0,200}', '.{3,}', '(a|b,)*+', '(.*,){2}'),
      maybe,
    );
    for (const parts of fc.sample(shape, 80)) check(engine, parts.join(''), SHORT_TEXTS, counts);
    expect(counts.stepGuards).toBeGreaterThan(25);
  });

  test("nor of one of PCRE2's own cases", { timeout }, ({ skip }) => {
    const cases = pcre2Cases(skip);
    const counts = {};
    for (const pattern of new Set(cases.map((own) => own.pattern))) {
      const texts = cases.filter((own) => own.pattern === pattern).map(({ string }) => string.slice(0, 300));
      const changed = texts.flatMap((text) => [
        text + text,
        `${text}\r\n${text}`,
        ...Array.from(text.slice(0, 12), (_, at) => [
          text.slice(0, at) + text.slice(at + 1),
          text.slice(0, at + 1) + text.slice(at),
        ]).flat(),
      ]);
      check(engine, pattern, [...texts, ...changed], counts);
    }
    expect(counts.plans).toBeGreaterThan(100);
  });
});
