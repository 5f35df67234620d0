import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { explain } from '../../core/syntax/explain.js';
import { callOn, engines } from '../support/engines.js';

// PCRE2's own test results, one `{ pattern, string, global, matches }` a line. They are not part of this project.
const path = process.env.PCRE2_CASES;

test.for(Object.entries(engines))("PCRE2's own cases hold on %s", ([, engine], { skip }) => {
  skip(!path, 'PCRE2_CASES does not name a file of cases');
  const cases = readFileSync(path!, 'utf8').trim().split('\n');
  expect(cases.length).toBeGreaterThan(1000);
  for (const line of cases) {
    const { pattern, string, global, matches } = JSON.parse(line);
    const found = callOn(engine, 'matches', { string, pattern, limit: global ? null : 1 }).matches.map(
      (match) => {
        const texts = [match, ...match.groups].map((group) => group?.text ?? null);
        return texts.slice(0, texts.findLastIndex((text) => text !== null) + 1);
      },
    );
    expect.soft(found, line).toEqual(matches);
  }
});

test.runIf(path)(
  "the parts cover each of their patterns, the groups are PCRE2's, and none gets a hint",
  () => {
    for (const line of readFileSync(path!, 'utf8').trim().split('\n')) {
      const { pattern } = JSON.parse(line);
      const { parts, hints } = explain(pattern);
      expect.soft(parts.map(({ start, end }) => pattern.slice(start, end)).join('')).toBe(pattern);
      expect
        .soft(Math.max(0, ...parts.map(({ group = 0 }) => group)), pattern)
        .toBe(engines.wasm.compile(pattern).groupCount);
      expect.soft([parts.filter(({ kind }) => kind === 'error'), hints], pattern).toEqual([[], []]);
    }
  },
);
