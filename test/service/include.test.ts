import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import examples from '../fixtures/examples.json';
import { offsetShift } from '../support/engines.js';
import { HANG, scratchFolder } from '../support/processes.js';
import { startService } from '../support/service.js';
import { INCLUDE, localPath, READINGS, xyplorerWindow } from '../support/xyplorer.js';

const service = await startService();
const { home } = service;
const APP = Buffer.alloc(9e6, 1);
const ORIGINAL = Buffer.alloc(1e6, 1);

function place(path: string, content: Buffer) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

test.for(READINGS)(
  'the examples hold by the %s reading, and the service clears their files',
  async (reading) => {
    const { call, shown } = await xyplorerWindow(home, {}, undefined, { reading });
    const positional = examples.filter(({ params, error }) => Array.isArray(params) && !error);
    const fitting = positional.filter(({ method }) => method !== 'matches');
    expect(fitting.length).toBeGreaterThan(60);
    for (const { method, params, result } of fitting) {
      expect
        .soft(await call(method, ...params.map((param) => param ?? undefined)), JSON.stringify(params))
        .toBe(String(result));
    }
    expect(await call('pcrematch', 'a b', '\\S', '|', '', 0)).toBe('a|b');
    expect(await call('pcrereplace', '', '', '')).toBe('');
    expect(shown).toEqual([]);
    await expect.poll(() => readdirSync(join(home, 'drop'))).toEqual([]);
  },
);

test('10 MB of mixed scripts come back whole', async () => {
  const { call } = await xyplorerWindow(home);
  const string = 'Latin Кириллица 日本語 عربى 😀 \udc00|end\r\n'.repeat(140_000);
  expect((await call('pcrereplace', string, '\\p{Han}+', '#')) === string.replaceAll('日本語', '#')).toBe(
    true,
  );
});

test('50 calls at once, from five windows, each get their own answer', async () => {
  const windows = await Promise.all(Array.from({ length: 5 }, () => xyplorerWindow(home)));
  const numbers = Array.from({ length: 50 }, (_, index) => String(index));
  const answers = [];
  for (const number of numbers) {
    answers.push(windows[number % 5].call('pcrematch', `x${number}`, '\\d+', '||', 0, 0));
    // A script gives way only while it waits.
    await new Promise(setImmediate);
  }
  expect(await Promise.all(answers)).toEqual(numbers);
});

test('a bad pattern shows its message and place', async () => {
  const { call, shown } = await xyplorerWindow(home);
  expect(await call('pcrematch', 'x', 'a)b')).toBe('');
  const [offset, marked] = offsetShift() ? [2, 'a) <-- HERE b'] : [1, 'a <-- HERE )b'];
  expect(shown).toEqual([`xypcre: unmatched closing parenthesis at offset ${offset}\r\n\r\n ${marked}`]);
});

test('every 8 seconds it asks, and an abort kills the job', async () => {
  let clock = 0;
  const confirm = vi.fn().mockReturnValueOnce(0).mockReturnValueOnce(1);
  const { call, shown } = await xyplorerWindow(home, { confirm, now: () => clock });
  const answer = call('pcrematch', HANG.string, HANG.pattern);
  await service.runningJobs();
  clock = 8000;
  await expect.poll(() => confirm.mock.calls.length).toBe(1);
  expect(await service.call('jobs.list')).toMatchObject([{ caller: 'drop folder' }]);
  clock = 16_000;
  expect([await answer, shown]).toEqual(['', []]);
  await expect.poll(() => service.call('jobs.list')).toEqual([]);
  await expect.poll(() => readdirSync(join(home, 'drop'))).toEqual([]);
});

test("the app is found in order, never taken for the original's, and started when it is not running", async () => {
  const quiet = scratchFolder();
  const run = vi.fn(() => void startService({ home: quiet }));
  const { root, call, permanent } = await xyplorerWindow(quiet, { run, confirm: () => 0 });
  const found = async () => localPath(await call('xypcrefind'));
  place(join(root, 'xyscripts/xypcre.exe'), ORIGINAL);
  for (const folder of ['LOCALAPPDATA/Programs/xypcre', 'xypath', 'xydata']) {
    expect(place(join(root, folder, 'xypcre.exe'), APP)).toBe(await found());
  }
  // The two can stand side by side.
  expect(place(join(root, 'xyscripts/xypcre-portable.exe'), APP)).toBe(await found());
  const own = place(join(root, 'own.exe'), APP);
  permanent.set('$P_UDF_pcre_xypcre', own);
  expect(await call('pcrematch', 'abc', 'b')).toBe('1|b');
  expect(run.mock.calls).toEqual([[`"${own}" --if-needed`, expect.any(String)]]);
});

test('with no app and no feed, a call says so and returns the empty string', async () => {
  const { call, shown } = await xyplorerWindow(scratchFolder());
  expect([await call('pcrematch', 'a', 'a'), shown]).toEqual([
    '',
    [expect.stringContaining('no HTTPS update feed')],
  ]);
});

test('a download counts only when its checksum is right', async () => {
  const sha512 = (bytes: Buffer) => createHash('sha512').update(bytes).digest('hex');
  const served = [ORIGINAL, APP];
  const { call, shown, permanent } = await xyplorerWindow(scratchFolder(), {
    readurl: () => sha512(APP),
    download: (_url, path) => place(localPath(path), served.shift()!),
  });
  permanent.set('$P_UDF_pcre_feed', 'http://127.0.0.1:1/feed');
  expect([await call('xypcrefind'), shown]).toEqual(['', [expect.stringContaining('failed its checksum')]]);
  expect(await call('xypcrefind')).toMatch(/xypcre-portable\.exe$/);
  expect(await call('xypcrefind')).toMatch(/xypcre-portable\.exe$/);
});

test('the include is ASCII, never deletes, searches by case, and has no line that could include itself', () => {
  expect(INCLUDE).not.toMatch(/^\s*include/im);
  expect(INCLUDE).toMatch(/^[ -~\r\n]+$/);
  expect(INCLUDE).not.toMatch(/\bdelete\b/i);
  expect(INCLUDE.match(/strpos\(/g)).toHaveLength(INCLUDE.match(/, 0, 1\)/g).length);
});
