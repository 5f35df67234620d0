import { describe, expect, test } from 'vitest';
import { isAlive } from '../../protocol/discovery.js';
import cases from '../fixtures/slow-patterns.json';
import { HANG, xypcre } from '../support/processes.js';
import { homeWith, kindOf, startService, waitFor } from '../support/service.js';
import { xyplorerWindow } from '../support/xyplorer.js';

const raw = String.raw;
const WORDS = { string: `${'a'.repeat(40)}!\ntwo words`, pattern: raw`(?m)^(\w+ ?)+$` };
/** Its only cure changes group 1. */
const DIGIT = { string: `${'a'.repeat(40)}1!\nab c1`, pattern: raw`(?m)^(\w+ ?)+\d$` };
const SPACES = { string: `a${' '.repeat(900_000)}b  `, pattern: raw`(\s)+$` };

describe.for(['native', 'wasm'])('%s', async (engine) => {
  const service = await startService({ env: { XYPCRE_ENGINE: engine } });
  const cured = (method: string, params: object) => service.call(method, { ...params, cure: true });

  test('each kind of slow pattern that has a cure gets its answer', { timeout: 180_000 }, async () => {
    for (const { pattern, subject, samples } of cases.filter(({ kind }) => kind !== 'a run in a lookahead')) {
      const slow = subject.map(([text, times]) => text.repeat(times)).join('');
      const [, ...results] = await cured('pcrereplace', {
        string: [slow, ...samples],
        pattern,
        replace: '<$0>',
      });
      expect(results, pattern).toEqual(await service.call('pcrereplace', [samples, pattern, '<$0>']));
    }
  });

  test.for([
    ['a long subject', raw`^(\w+\s?)+$`, `${'word '.repeat(60_000)}!`],
    ['one that lacks the ending', raw`"(\\.|[^"])*"x`, `"${'\\a'.repeat(40)}" x`],
  ])('%s gets its answer', async ([, pattern, string]) => {
    expect(await cured('pcretest', { string, pattern })).toBe(false);
  });

  test('a pattern that has no suggestion is finished with guards, which keep its groups', async () => {
    const call = { string: `${'a'.repeat(60)}!\nab-Cd`, pattern: '(?m)^(([a-z])+.)+[A-Z]([a-z])+$' };
    expect((await service.call('diagnose', call)).suggestion).toBeNull();
    expect(await kindOf(service.call('pcretest', call))).toBe('match_limit');
    expect(await cured('pcrereplace', { ...call, replace: '<$1|$2|$3>' })).toMatch(/!\n<ab-\|b\|d>$/);
  });

  test('only a call that asks is cured, before the cure is known and after', async () => {
    const call = { ...WORDS, index: 1, format: 'list' };
    expect(await kindOf(service.call('pcrecapture', call))).toBe('match_limit');
    expect(await cured('pcrecapture', call)).toEqual(['words']);
    expect(await kindOf(service.call('pcrecapture', call))).toBe('match_limit');
  });

  test('a call that reads a changed group fails as without, also once the cure is known', async () => {
    expect(await cured('pcrereplace', { ...DIGIT, replace: '[$0]' })).toMatch(/!\n\[ab c1\]$/);
    const reading = [
      cured('pcrereplace', { ...DIGIT, replace: '$1' }),
      cured('pcrecapture', DIGIT),
      cured('matches', DIGIT),
    ];
    expect(await Promise.all(reading.map(kindOf))).toEqual(Array(3).fill('match_limit'));
  });

  test('a list is cured by its slow subject, and without a cure the error names that', async () => {
    const string = ['a', 'b', `${'1'.repeat(3000)}!`, 'c'.repeat(4000)];
    expect(await cured('pcretest', { string, pattern: raw`^(\d+)*$|c` })).toEqual([
      false,
      false,
      false,
      true,
    ]);
    for (const pattern of [raw`^(\d*)*\1$`, raw`(*LIMIT_MATCH=100000)^(\d+)*$`])
      await expect(cured('pcretest', { string, pattern })).rejects.toMatchObject({
        kind: 'match_limit',
        index: 2,
      });
  });
});

describe('a job that runs on', async () => {
  const service = await startService({ home: homeWith({ cure: true, workerLimit: 1 }) });
  const workers = async () => (await service.call('status')).workers;

  test('is cured with no worker to spare, and the next call needs no second one', async () => {
    const call = () => service.call('pcrereplace', { ...SPACES, replace: '!' });
    expect((await call()).slice(-3)).toBe(' b!');
    const before = await waitFor(async () => (await workers()).length === 1 && workers());
    expect([(await call()).slice(-3), await workers()]).toEqual([' b!', before]);
  });

  test('is one job, and a kill ends both of its workers', async () => {
    const answer = kindOf(service.call('pcrematch', { ...HANG, pattern: `${HANG.pattern}(?#kill)` }));
    const both = await waitFor(async () => {
      const pids = await workers();
      return pids.length === 2 && pids;
    });
    expect([await service.call('jobs.killAll'), await answer]).toEqual([1, 'killed']);
    await expect.poll(() => both.filter(isAlive)).toEqual([]);
  });

  test('has one timeout, and cure: false overrides the setting', async () => {
    expect(await kindOf(service.call('pcrematch', { ...HANG, timeoutMs: 1300 }))).toBe('timeout');
    expect(await kindOf(service.call('pcrematch', { ...WORDS, cure: false }))).toBe('match_limit');
  });

  test('an unchanged XYplorer script gets its answer, and the command does not cure', async () => {
    const { call, shown } = await xyplorerWindow(service.home);
    expect([await call('pcrematch', WORDS.string, WORDS.pattern), shown]).toEqual(['9|two words', []]);
    const { status, stderr } = await xypcre(['match', WORDS.pattern, '-s', WORDS.string], {
      home: service.home,
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining('xypcre diagnose')]);
  });
});

test('xypcre check exits with 1 if it finds a subject, and claims no proof if it does not', async () => {
  const home = homeWith({}, [{ name: 'words', pattern: WORDS.pattern }]);
  const found = await xypcre(['check', '--saved', 'words', '--json'], { home });
  expect([found.status, JSON.parse(found.stdout)]).toMatchObject([
    1,
    { string: expect.any(String), diagnosis: { suggestion: raw`(?m)^(\w++ ?)+$` } },
  ]);
  expect(await xypcre(['check', raw`\w+`])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('may still'),
  });
});
