import { describe, expect, test } from 'vitest';
import { attemptGuards, stepGuards } from '../../core/advice/cure/rewrites/failure-guards.js';
import { Rewriting } from '../../core/advice/cure/rewriting.js';
import { probe } from '../../core/advice/diagnosis/probe.js';
import { callOn, engines } from '../support/engines.js';

/** That guards do cut off the slow paths. rewrites.fuzz.test.ts shows that they cut off nothing else. */

const raw = String.raw;
const WORD = 'word'.repeat(12);

/** A pattern, a subject on which it is slow, and its matches there. */
const FAILING_ATTEMPTS = [
  [raw`^(([a-z])+.)+[A-Z]([a-z])+$`, `${WORD}!`, []],
  [raw`(?i)^(-?\d+(\.\d*)?\s*,?\s*)+x`, `${'12345 '.repeat(12)}yX`, []],
  [raw`(?m)^(\s*at .*\n?)+Caused`, `${' at a at b\n'.repeat(30)}.\nat c\nCaused`, ['at c\nCaused']],
  [raw`^(.*\R?)*END$`, `${'line\r\n'.repeat(30)}END!`, []],
  [raw`(\w+\s?)+:`, `${WORD}! key: v`, ['key:']],
  [raw`^(?:\w+ ?)+:|!`, `${WORD}!`, ['!']],
  [raw`(\w+\.?)+(?=\()`, `${WORD} f.g()`, ['f.g']],
  [raw`^(?=(\w+\s?)*$).`, `${WORD}!`, []],
  [raw`^(\w+\s?){1,200}$`, `${WORD}!`, []],
  [raw`(?x) ^ (?>a+)? (\w+ [ #]?)+ $`, `${WORD} #`, []],
  [raw`^(\p{L}+[ '-]?\p{L}*)+$`, `${'слово'.repeat(12)}1`, []],
  [raw`(?=.*\d)(?=.*[A-Z]).{8,}`, `${'password'.repeat(400)}1\nPassword1`, ['Password1']],
  [raw`,(?=(?:[^"]*"[^"]*")*[^"]*$)`, `${'a,'.repeat(2000)}"`, []],
  [raw`<(\w+)(\s*\w+(=("[^"]*"|'[^']*'|[^\s>]+))?)*\s*>`, `<a ${WORD} !> <b>`, ['<b>']],
] as const;

const SLOW_MATCHES = [
  ['^(?:(a+)+b|a+c)', `${'a'.repeat(50)}c`, [`${'a'.repeat(50)}c`]],
  [raw`^(?!(\w+\s?)*$).`, `${WORD}!`, ['w']],
  [raw`^(.*) (.*) \[(.*)\] (.*) "(.*)"`, `a b [c] d "e" ${'[x] y '.repeat(100)}`, ['a b [c] d "e"']],
] as const;

describe.for(Object.entries(engines))('%s', ([, engine]) => {
  const guarded = (pattern: string, guards) => Rewriting.of(engine, pattern, {})?.once(guards)?.source;
  const finishes = (pattern: string, subject: string) =>
    probe({ engine, pattern, options: {}, subject }, { steps: 150_000 }).finished;
  const matches = (pattern: string, string: string) =>
    callOn(engine, 'pcrematch', {
      string,
      pattern: `(*NO_JIT)(*LIMIT_MATCH=300000)${pattern}`,
      format: 'list',
    });

  test.for(FAILING_ATTEMPTS)('the attempts of %s fail at once', ([pattern, subject, expected]) => {
    const cure = guarded(pattern, attemptGuards);
    expect([finishes(pattern, subject), finishes(cure, subject)]).toEqual([false, true]);
    expect(matches(cure, subject)).toEqual(expected);
  });

  test.for(SLOW_MATCHES)('%s leaves a wrong path at its next step', ([pattern, subject, expected]) => {
    expect(() => matches(guarded(pattern, attemptGuards) ?? pattern, subject)).toThrow('gave up');
    expect(matches(guarded(pattern, stepGuards), subject)).toEqual(expected);
  });

  test('a verb or a recursion rules guards out, and an atomic group gets none inside', () => {
    for (const pattern of ['(a+(*PRUNE))+b', '(a+(?1)?)+b'])
      expect(guarded(pattern, stepGuards)).toBeUndefined();
    expect(guarded('^(?>(?:ab|a)+)b', stepGuards)).toContain('(?>(?:ab|a)+)b');
  });
});
