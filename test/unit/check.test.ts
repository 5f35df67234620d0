import { describe, expect, test } from 'vitest';
import { check, diagnose } from '../../core/advice/diagnosis/diagnose.js';
import { ALL_STARTERS } from '../../core/text/starters.js';
import { RENAME_STARTERS } from '../../renderer/rename/starters.js';
import { callOn, engines } from '../support/engines.js';

const raw = String.raw;

describe.for(Object.entries(engines))('%s', ([, engine]) => {
  const ask = (pattern: string, options = {}) => check({ engine, pattern, options });

  test.for([
    raw`^(\w+\s?)*$`,
    '(x+x+)+y',
    raw`<(.|\s)*?end>`,
    raw`^id=\d{4};(ab|a|b)*$`,
    raw`"(\\.|[^"])*"$`,
    raw`^(\d{1,3},?)+$`,
    '^(.*) (.*) (.*) (.*) (.*)!$',
    raw`\((?:[^()]+|(?R))*\)`,
    raw`^(?!(?:\p{Lu}+-?)+$)`,
  ])('%s gets a subject on which PCRE2 really gives up', async (pattern) => {
    const { string, diagnosis } = await ask(pattern);
    expect([string.length <= 1000, diagnosis.cause]).toEqual([true, 'backtracking']);
    expect(() => callOn(engine, 'pcrematch', { string, pattern })).toThrow('PCRE2 gave up');
  });

  test('the options count', async () => {
    const found = async (options) => (await ask('^(a|A)+$', options)).string !== null;
    const options = [{}, { ignoreCase: true }, { ignoreCase: true, fixed: true }];
    expect(await Promise.all(options.map(found))).toEqual([false, true, false]);
  });

  test('no starter gets one, and no pattern that is merely quadratic', async () => {
    const starters = [...ALL_STARTERS, ...RENAME_STARTERS.map(({ draft }) => draft)];
    for (const { pattern, ...options } of [...starters, { pattern: raw`\s+$` }, { pattern: '.*.*=' }])
      expect(await ask(pattern, options), pattern).toEqual({ string: null, diagnosis: null });
  });

  test('a pattern that does not compile is an error', async () => {
    await expect(ask('(a+')).rejects.toMatchObject({ kind: 'bad_pattern' });
  });

  test('diagnose says so if the subject is harmless, and the pattern is not', async () => {
    const subject = 'accounts@intranet';
    const message = async (pattern) => (await diagnose({ engine, pattern, options: {}, subject })).message;
    expect(await message(raw`^(\w+\.?)+@\w+\.org$`)).toMatch(/gives up on others.*xypcre check/);
    expect(await message(raw`^[\w.]+@\w+\.org$`)).toMatch(/^Nothing is wrong/);
  });
});
