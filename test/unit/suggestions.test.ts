import { spawn } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { diagnose } from '../../core/advice/diagnosis/diagnose.js';
import cases from '../fixtures/slow-patterns.json';
import { callOn, engines } from '../support/engines.js';

const raw = String.raw;
const a = (count: number, text = 'a') => text.repeat(count);
const subjectOf = ({ subject }) => subject.map(([text, times]) => text.repeat(times)).join('');

/** For each of the cases, in their order. */
const CURES = [
  raw`^(\w++\s?)*$`,
  '(-+-)>',
  '.*:.*!',
  raw`<(.|(?!.)\s)*?end>`,
  '(.*)( =>)',
  raw`<!--([^\r]*)-->`,
  raw`([^#]*\n)?#`,
  '(?s)<a>(?>.*?<b>)(?>.*?<c>)(?>.*?</c>)(?>.*?</b>).*?</a>',
  raw`(?:\G|(?<![\w.-]))[\w.-]+@\w+\.[a-z]+`,
  raw`(?:\G|(?<!.)).+? -- `,
  null,
  raw`\((?>.+?;)(?>.+?;).+;\)`,
];

describe.for(Object.entries(engines))('%s', ([, engine]) => {
  const ask = (pattern: string, subject: string, options = {}) =>
    diagnose({ engine, pattern, options, subject });

  test(
    'each kind of slow pattern gets its cure, and the same one beside four busy processes',
    { timeout: 300_000 },
    async () => {
      const answers = async () => {
        const found = [];
        for (const own of cases) found.push(await ask(own.pattern, subjectOf(own)));
        return found;
      };
      const quiet = await answers();
      expect(quiet.map(({ suggestion }) => suggestion)).toEqual(CURES);
      for (const [index, { pattern, samples }] of cases.entries()) {
        const { suggestion, checked, matched } = quiet[index];
        if (suggestion === null) continue;
        const matches = (own: string) =>
          callOn(engine, 'pcrematch', { string: samples, pattern: own, format: 'list' });
        expect(matches(pattern).filter((found) => found.length === 0)).toEqual([]);
        expect([matches(suggestion), matched > 100, checked > matched]).toEqual([
          matches(pattern),
          true,
          true,
        ]);
      }

      const spin = 'for (const end = Date.now() + 300_000; Date.now() < end; );';
      const busy = Array.from({ length: 4 }, () =>
        spawn(process.execPath, ['-e', spin], { stdio: 'ignore' }),
      );
      const verdicts = (found) =>
        found.map(({ cause, hotspot, suggestion }) => ({ cause, hotspot, suggestion }));
      try {
        expect(verdicts(await answers())).toEqual(verdicts(quiet));
      } finally {
        for (const child of busy) child.kill('SIGKILL');
      }
    },
  );

  test.for([
    [raw`^(a|aa)+$`, `${a(60)}!`, '^(a)+$', []],
    [raw`^(.*?,){11}P`, `${a(40, '1,')}Q P`, '^(?>.*?,){10}(.*?,)P', []],
    [raw`^(\w+\s?)+\d$`, `${a(40)}1!`, raw`^(\w\s?)+\d$`, [1]],
    [raw`^((ab)+)+$`, `${a(40, 'ab')}!`, '^((ab)+)$', []],
    [raw`\((?:[^()]+|(?R))*\)`, `(${a(40)}()`, raw`\((?:[^()]++|(?R))*\)`, []],
    [raw`<(\w+)>(\s*\w+)*</\1>`, `<a>${a(40)}</b>`, raw`<(\w+)>(\s*\w++)*</\1>`, []],
    [raw`^\s+|\s+$`, `x${a(20_000, ' ')}x`, raw`^\s+|(?:\G|(?<!\s))\s+$`, []],
    [raw`<[^>]*>x`, `${a(100_000, '<')}>yx`, '<[^>]*>x|<[^>]*+(*SKIP)(*F)', []],
    [raw`(?m)^\s*#`, `${a(100_000, '\n')}x#`, raw`(?m)^\s*#|^\s*+(*SKIP)(*F)`, []],
    [raw`^(\w+\s?){1,50}$`, `${a(40)}!`, raw`^(\w++\s?){1,50}$`, []],
    [raw`^(([a-z])+-?)+$`, `${a(40)}!`, raw`^(([a-z])++-?)+$`, [2]],
    [raw`^(\p{L}+ ?)*$`, `${a(40, 'é')}1`, raw`^(\p{L}++ ?)*$`, []],
    ['(?x) ^ ( a+ b? )+ $ # text', `${a(40)}!`, '(?x) ^ ( a++ b? )+ $ # text', []],
    [raw`^((.*)?\n)*\d`, `${a(30, 'x\n\n')}x1`, raw`^((?>(.*)?\n))*\d`, []],
    ['^(/($|[a-z/]+))*$', `${a(14, '/docs/a')}/ x`, '^(/($|[a-z/]++))*$', []],
    [raw`^.*?(\S+)\+$`, `${a(20_000)}+ x`, raw`^.*?(?<!\S)(\S+)\+$`, []],
    [raw`^\s*(.*?)\s*$`, `a${a(30_000, ' ')}b`, raw`^\s*+((?:.+?(?<!\s))??)\s*+$`, []],
    [raw`^(\d{1,3},?)+$`, `${a(60, '1')}x`, raw`^(\d{1,3}+,?)+$`, []],
    [raw`^([a-z]{1,63}\.?){1,127}$`, `${a(40)}!`, raw`^([a-z]{1,63}+\.?){1,127}$`, []],
    [raw`^\d*\.?\d+$`, `${a(20_000, '1')}x`, raw`^\d*(?:\.\d+|\d)$`, []],
    ['^([a-z]{2,4})+$', `${a(90)}!`, '^([a-z]{2,}+)+$', [1]],
    [raw`^(.*\s)*end$`, `${a(20, 'a b ')}end!`, raw`^((?>.*?\s))*end$`, [1]],
    ['(.*a){12}$', `${a(40)}!`, '(?>.*?a){11}(.*a)$', [1]],
  ])('%s is cured', async ([pattern, subject, suggestion, changedGroups]) => {
    expect(await ask(pattern, subject)).toMatchObject({ suggestion, changedGroups });
  });

  test("the caller's options decide which runs may be possessive", async () => {
    const [pattern, subject] = ['^(a+b?)+A$', `${a(40)}A!`];
    expect((await ask(pattern, subject)).suggestion).toBe('^(a++b?)+A$');
    expect((await ask(pattern, subject, { ignoreCase: true })).suggestion).toBe('^(ab?)+A$');
    expect((await ask('^([\\w-.]+)+$', `${a(40)}!`, { dialect: 'original' })).suggestion).toBe(
      '^([\\w\\-.]++)+$',
    );
  });

  test.for([
    [raw`^(a*)*\1b$`, `${a(40)}b!`, /fails\. No quicker pattern[^.]*\.$/],
    [raw`"(\\.|[^"])*"$`, `"${a(40, '\\a')}" x`, /fails\. No quicker pattern[^.]*\.$/],
    [raw`(?:\s\s)+$`, `x${a(20_000, ' ')}x`, /the same matches was found\.$/],
    [`;(?=(?:[^']*'[^']*')*[^']*$)`, a(1500, "1;'a;b';"), /the same matches was found\.$/],
    [raw`^(\w+.)+\w+$`, `${a(50)}!!`, /was \\\. meant\?/],
  ])(
    '%s has no exact cure, and gets no advice that has not been tried',
    async ([pattern, subject, words]) => {
      const found = await ask(pattern, subject);
      expect(found).toMatchObject({ suggestion: null, checked: 0, message: expect.stringMatching(words) });
    },
  );

  test.runIf(engine.info.kind === 'wasm')('a long quoted value no longer fills the memory', async () => {
    expect(await ask(`^'([^']|'')*'=`, `'${a(500_000, "some text, and it''s long ")}'=`)).toMatchObject({
      cause: 'memory',
      suggestion: `^'([^']++|'')*'=`,
    });
  });

  test('a run that is repeated is blamed with its loop', async () => {
    expect((await ask('<(.*?)*>', `<${a(40)}\n>`)).hotspot).toEqual({ start: 1, end: 7 });
  });

  test('a pattern that matches nothing gets no suggestion, as nothing could be compared', async () => {
    expect(await ask('^(a+)+(?=b)c', `${a(40)}!bc`)).toMatchObject({
      cause: 'backtracking',
      suggestion: null,
    });
  });
});
