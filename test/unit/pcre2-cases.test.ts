import { expect, test } from 'vitest';
import { explain } from '../../core/advice/explanation/explain.js';
import { callOn, engines } from '../support/engines.js';
import { pcre2Cases } from '../support/pcre2-cases.js';

/** Newer versions of PCRE2 refuse this one by design. */
const OUTDATED = String.raw`[s[:digit:]\Q\E-H]+`;

test.for(Object.entries(engines))("PCRE2's own cases hold on %s", ([, engine], { skip }) => {
  const cases = pcre2Cases(skip).filter(({ pattern }) => !pattern.includes(OUTDATED));
  expect(cases.length).toBeGreaterThan(1000);
  for (const { pattern, string, global, matches } of cases) {
    const found = callOn(engine, 'matches', { string, pattern, limit: global ? null : 1 }).matches.map(
      (match) => {
        const texts = [match, ...match.groups].map((group) => group?.text ?? null);
        return texts.slice(0, texts.findLastIndex((text) => text !== null) + 1);
      },
    );
    expect.soft(found, JSON.stringify({ pattern, string })).toEqual(matches);
  }
});

test("the parts cover each of their patterns, the groups are PCRE2's, and none gets a hint", ({ skip }) => {
  for (const { pattern } of pcre2Cases(skip)) {
    const { parts, hints } = explain(engines.wasm, pattern);
    expect.soft(parts.map(({ start, end }) => pattern.slice(start, end)).join('')).toBe(pattern);
    expect
      .soft(Math.max(0, ...parts.map(({ group = 0 }) => group)), pattern)
      .toBe(engines.wasm.compile(pattern).groupCount);
    expect.soft([parts.filter(({ kind }) => kind === 'error'), hints], pattern).toEqual([[], []]);
  }
});
