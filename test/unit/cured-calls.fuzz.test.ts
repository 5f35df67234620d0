import fc from 'fast-check';
import { expect, test } from 'vitest';
import { candidatesFor, REWRITES } from '../../core/advice/cure/candidates.js';
import { Rewriting } from '../../core/advice/cure/rewriting.js';
import { subjectsFrom } from '../../core/advice/cure/trial-subjects.js';
import { toTask } from '../../core/functions/task.js';
import { runCure } from '../../core/worker/run-cured.js';
import { checkParams } from '../../protocol/methods.js';
import { textOf } from '../support/arbitraries.js';
import { callOn, engines } from '../support/engines.js';
import { fitsPcre2, slowishPattern, SUBJECT_UNITS } from '../support/patterns.js';

/** Every function, with each candidate forced on it as a worker would run a cure, beside the call without one. */

const isLong = import.meta.env.MODE === 'long';

const CALLS = [
  ['pcretest', {}],
  ['pcrematch', {}],
  ['pcrematch', { index: 2, dialect: 'original' }],
  ['pcresplit', { format: 'list' }],
  ['pcrecapture', { index: 1 }],
  ['pcrecapture', { index: 2 }],
  ['pcrereplace', { replace: '<$0>', max: 2 }],
  ['pcrereplace', { replace: '<$1>', each: ',' }],
  ['pcrereplace', { replace: '\\U$2$0', mode: 'extended' }],
  ['matches', {}],
  ['locate', {}],
] as const;

function resultOf(run: () => unknown) {
  try {
    return run();
  } catch (error) {
    if (!error.kind) throw error;
    return undefined;
  }
}

test.for(Object.entries(engines))(
  'on %s, no call has another result with a cure',
  { timeout: isLong ? 0 : 300_000 },
  ([, engine]) => {
    const counts = { compared: 0, withGroups: 0, declined: 0 };
    const subjects = fc.noShrink(fc.array(textOf(SUBJECT_UNITS, 8), { minLength: 12, maxLength: 12 }));
    const property = fc.property(slowishPattern, subjects, fc.boolean(), (pattern, own, ignoreCase) => {
      const original = resultOf(
        () => engine.compile(pattern) && Rewriting.of(engine, pattern, { ignoreCase }),
      );
      const cures = original
        ? ['rescanning', 'memory'].flatMap((cause) => [...candidatesFor(original, cause)])
        : [];
      for (const guards of [REWRITES.attemptGuards, REWRITES.stepGuards, REWRITES.endingGuard])
        cures.push(...[...(original?.variants(guards) ?? [])].filter((own) => fitsPcre2(engine, own)));
      if (cures.length === 0) return;
      const made = subjectsFrom(original.outline).filter(
        (text, index) => index % 25 === 0 && text.length < 14,
      );
      const string = [...own, ...made];
      for (const [method, more] of CALLS) {
        const params = { string, pattern, ignoreCase, ...more };
        const expected = resultOf(() => callOn(engine, method, params));
        if (expected === undefined) continue;
        const task = toTask(method, checkParams(method, params), []);
        for (const { source, changedGroups } of cures) {
          const cured = runCure(engine, task, string, { suggestion: source, changedGroups });
          counts[!cured ? 'declined' : changedGroups.length > 0 ? 'withGroups' : 'compared']++;
          if (cured && Buffer.concat(cured).toString() !== JSON.stringify(expected))
            expect(
              JSON.parse(Buffer.concat(cured).toString()),
              JSON.stringify({ method, source, params }),
            ).toEqual(expected);
        }
      }
    });
    fc.assert(property, { numRuns: isLong ? 20_000 : 400 });
    expect(Math.min(...Object.values(counts))).toBeGreaterThan(200);
  },
);
