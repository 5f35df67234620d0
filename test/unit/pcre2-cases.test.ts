import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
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
