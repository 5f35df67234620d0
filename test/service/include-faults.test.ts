import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { HANG, scratchFolder } from '../support/processes.js';
import { homeWith, startService, waitFor } from '../support/service.js';
import { COMMANDS, INCLUDE, installApp, localPath, READINGS, xyplorerWindow } from '../support/xyplorer.js';

const service = await startService({
  home: homeWith({}, [{ name: 'tidy', pattern: '_', replace: ' ', max: 1 }]),
});
const { home } = service;

test.for([
  [['pcrematch', 'a1b2c3', '\\d', '|', 0, 0], '1|2|3'],
  [['pcretoken', 'a|b|c', 2, 0, '|'], 'b'],
  [['pcrematch', 'a-b.c My', '[\\w-.]+(?= )|\\My', '|', 0, 0], 'a-b.c|My'],
  [['pcrematch', 'a1b2', '\\d', '|', 'x', 3], '1|2'],
  [['pcrecapture', 'a1', '(\\w)(\\d)', 'x', '|', ''], 'a'],
  [['pcretoken', 'a||b', 1, 3], ''],
  [['pcretest', 'abc', 'b'], '1'],
  [['pcretest', 'abc', 'x'], '0'],
  [['pcrereplacefirst', 'aaa', 'a', 'b'], 'baa'],
  [['pcrereplacelist', 'a.a\r\nb.a', '^.', '[$0]'], '[a].a\r\n[b].a'],
  [['pcresaved', 'a_b_c', 'tidy'], 'a b_c'],
  [['pcresaved', 'a_b', 'tidy', 'test'], '1'],
  [['pcrequiet', 'capture', 'a1 b2', '\\w(\\d)'], '1, 2'],
  [['pcrequiet', 'replace', 'a', 'a', 'b'], 'b'],
  [['pcrequiet', 'match', 'a', '('], '#error'],
  [['pcrereplacefirst', 'aaa', 'a', '$0', undefined, 'literal'], '$0aa'],
  [['pcrecapture', 'a1b2', '\\w(\\d)', undefined, undefined, 1], '1||2'],
  [['pcresaved', 'a_b', 'tidy', ''], 'a b'],
  [['pcrequiet', 'match', 'a1b2', '\\d', undefined, undefined, '?'], '1, 2'],
  [['pcretoken', '1+2|abb', undefined, undefined, ''], 'a'],
  [['pcretoken', 'a[|]||b', 1, 1, ''], 'a|'],
  [['pcretoken', 'a|#xX|xb', 2, 0, 'x'], 'X|'],
  [['pcretoken', 'abc', 2, 0, ''], 'b'],
  [['pcretoken', '', 'count'], '0'],
  [['pcrereplace', 'a|end\0b', 'b', '|end'], 'a|end\0|end'],
  [['pcrereplace', 'a', 'a', ''], ''],
])('%j is %j', async ([args, result]) => {
  for (const reading of READINGS) {
    const { call, shown } = await xyplorerWindow(home, {}, undefined, { reading });
    expect([await call(...args), shown]).toEqual([result, []]);
  }
});

test('a quiet call gives up at its timeout, with no dialog', async () => {
  const { call, shown } = await xyplorerWindow(home);
  expect([await call('pcrequiet', 'match', HANG.string, HANG.pattern, '', 100, '?'), shown]).toEqual([
    '?',
    [],
  ]);
});

test.for(['never run', 'crashed'])(
  'a column of 1,000 cells fills when the app has %s',
  { timeout: 180_000 },
  async (how) => {
    const own = scratchFolder();
    if (how === 'crashed') await (await startService({ home: own })).stop('SIGKILL');
    // It takes longer to start than a cell may take to run.
    const run = vi.fn(() => void sleep(2000).then(() => startService({ home: own })));
    const { call, root, shown } = await xyplorerWindow(own, { run, now: Date.now });
    installApp(root);
    const years = Array.from({ length: 1000 }, (_, index) => String(1000 + index));
    const cells = [];
    for (const year of years) cells.push(await call('pcrequiet', 'match', `a${year}`, '(?<=a)\\d+', 1));
    expect([cells, run.mock.calls.length, shown]).toEqual([years, 1, []]);
  },
);

test.for([
  ['is not installed', 0],
  ['never answers', 1],
])('if the app %s, only the first cell waits, and the cells fill once it runs', async ([, starts]) => {
  const own = scratchFolder();
  let clock = 0;
  let step = 100;
  const [run, wait] = [vi.fn(), vi.fn(() => sleep(1).then(() => (clock += step)))];
  const { call, root, shown } = await xyplorerWindow(own, { run, wait, now: () => clock });
  if (starts) installApp(root);
  const cell = () => call('pcrequiet', 'test', 'a', 'a');
  expect(await cell()).toBe('#error');
  wait.mockClear();
  expect([await cell(), await cell(), wait.mock.calls, run.mock.calls.length, shown]).toEqual([
    '#error',
    '#error',
    [],
    starts,
    [],
  ]);
  const aMinuteOn = (clock += 61_000);
  expect([await cell(), run.mock.calls.length]).toEqual(['#error', 2 * starts]);
  expect(clock - aMinuteOn).toBeLessThan(30 * step);
  step = 0;
  await startService({ home: own });
  await expect.poll(cell).toBe('1');
});

test.for([
  ['2.0.0', '1||2'],
  ['2.1.0', '1|2'],
])('the include of release %s still works', async ([version, digits]) => {
  const include = readFileSync(`test/fixtures/xypcre-${version}.xyi`, 'utf8');
  const { call, shown } = await xyplorerWindow(home, {}, undefined, { include, reading: 'kind' });
  expect([
    await call('pcrematch', 'a1b2', '\\d', '|', 0, 0),
    await call('pcrereplace', 'a', 'a', 'b'),
    shown,
  ]).toEqual([digits, 'b', []]);
  await expect.poll(() => readdirSync(join(home, 'drop'))).toEqual([]);
});

test('an error shows if the app quits during a call, and none if the user kills the job', async () => {
  const own = await startService();
  const { call, shown } = await xyplorerWindow(own.home);
  for (const end of [() => own.call('jobs.killAll'), own.stop]) {
    const answer = call('pcrereplace', HANG.string, HANG.pattern, '');
    await own.runningJobs();
    await end();
    expect(await answer).toBe('');
  }
  expect(shown).toEqual(['xypcre: the service is stopping']);
});

test('if the app crashes during a call, the call ends with an error, and the next one is answered', async () => {
  const own = await startService();
  const run = vi.fn(() => void startService({ home: own.home }));
  const { call, shown, root } = await xyplorerWindow(own.home, { run, now: Date.now, confirm: () => 0 });
  installApp(root);
  const answer = call('pcrematch', HANG.string, HANG.pattern);
  await own.runningJobs();
  await own.stop('SIGKILL');
  expect([await answer, shown]).toEqual(['', ['xypcre: the service ended during the job']]);
  expect([await call('pcrematch', 'a', 'a'), run.mock.calls.length]).toEqual(['1|a', 1]);
});

test('it ends with an error also if there is no app to start, and the next call looks for one', async () => {
  const own = await startService();
  let clock = 0;
  const { call, shown } = await xyplorerWindow(own.home, { now: () => clock, confirm: () => 0 });
  const answer = call('pcrematch', HANG.string, HANG.pattern);
  await own.runningJobs();
  await own.stop('SIGKILL');
  const ticking = setInterval(() => (clock += 1000), 20);
  expect([await answer, await call('pcrematch', 'a', 'a')]).toEqual(['', '']);
  clearInterval(ticking);
  expect(shown).toEqual([
    expect.stringContaining('has ended, or stopped answering'),
    expect.stringContaining('not installed'),
  ]);
});

test('a service that stalls is waited for, with the prompt', async () => {
  const own = await startService();
  let clock = 0;
  const confirm = vi.fn(() => own.child.kill('SIGCONT') && 0);
  const wait = () => sleep(1).then(() => (clock += confirm.mock.calls.length > 0 ? 0 : 50));
  const { call, shown } = await xyplorerWindow(own.home, { now: () => clock, wait, confirm });
  own.child.kill('SIGSTOP');
  expect([await call('pcrematch', 'a', 'a'), shown, confirm.mock.calls.length]).toEqual(['1|a', [], 1]);
});

test('the job of a script that Esc has stopped ends by itself, and that of one which is asking does not', async () => {
  const own = await startService();
  let clock = 0;
  let answerPrompt;
  const asking = await xyplorerWindow(own.home, {
    now: () => clock,
    confirm: () => new Promise((resolve) => (answerPrompt = resolve)),
  });
  const answer = asking.call('pcrematch', HANG.string, HANG.pattern);
  const [kept] = await own.runningJobs();
  clock = 8000;
  await waitFor(() => answerPrompt);

  const stopped = await xyplorerWindow(own.home, { wait: () => Promise.reject(new Error('Esc')) });
  await expect(stopped.call('pcrematch', HANG.string, HANG.pattern)).rejects.toThrow('Esc');
  await own.runningJobs(2);
  expect(await own.runningJobs(1)).toMatchObject([{ id: kept.id }]);
  answerPrompt(1);
  expect([await answer, asking.shown]).toEqual(['', []]);
});

test.for(['emptied', 'unset'])('a call ends when its $P_UDF_pcre_IFS variable is %s', async (how) => {
  const { call, permanent, shown } = await xyplorerWindow(home);
  const answer = call('pcrematch', HANG.string, HANG.pattern);
  await service.runningJobs();
  if (how === 'unset') permanent.delete('$P_UDF_pcre_IFS0');
  else permanent.set('$P_UDF_pcre_IFS0', '');
  expect([await answer, shown, [...permanent.keys()]]).toEqual(['', [], ['$P_UDF_pcre_calls']]);
  await expect.poll(() => service.call('jobs.list')).toEqual([]);
});

test("the user's permanent variables are left alone", async () => {
  const { call, permanent } = await xyplorerWindow(home);
  const own = ['$count', '$list', '$text', '$string', '$index'].map((name) => [name, 'mine']);
  for (const [name, value] of own) permanent.set(name, value);
  expect([
    await call('pcretoken', await call('pcrematch', 'ab', '.'), 2),
    [...permanent].slice(0, 5),
  ]).toEqual(['b', own]);
  expect(INCLUDE.match(/\$(?!xyp_|P_UDF_pcre_)\w+/g)).toBeNull();
});

test('a loop over tokens takes a few calls of gettoken for each, and eval sees only sums', async () => {
  const gettoken = vi.fn(COMMANDS.gettoken);
  const { call, shown } = await xyplorerWindow(home, { gettoken });
  const list = await call('pcrematch', 'ab '.repeat(100), '\\w+');
  for (let index = 1; index <= 100; index++)
    expect(await call('pcrereplace', await call('pcretoken', list, index), 'a', '')).toBe('b');
  expect(gettoken.mock.calls.length).toBeLessThan(15 * 100);
  expect([await call('pcretoken', '1+run(1)|ab', 2), shown]).toEqual([
    '',
    [expect.stringContaining('not in format 2')],
  ]);
});

test('each function works when it is pasted with the one block that the include names', async () => {
  const [functions, block] = INCLUDE.split(/^\/\/ ==== To paste.*/m);
  const calls = {
    pcrematch: ['a', 'a'],
    pcrereplace: ['a', 'a', 'b'],
    pcrecapture: ['a', '(a)'],
    pcresplit: ['a', ','],
  };
  for (const [name, args] of Object.entries(calls)) {
    const include = new RegExp(`^FUNCTION ${name}\\([^]*?^}`, 'm').exec(functions)[0] + block;
    expect(await (await xyplorerWindow(home, {}, undefined, { include })).call(name, ...args)).toMatch(
      /^(1\|a|b)$/,
    );
  }
});

test.for([
  ['D:/xy/', 'D:\\xy'],
  ['%XYPCRE_HOME%', 'C:\\AppData\\xypcre'],
  ['', 'C:\\AppData\\xypcre'],
])('XYPCRE_HOME=%s is the folder %s', async ([XYPCRE_HOME, folder]) => {
  const { call } = await xyplorerWindow(home, {}, undefined, {
    environment: { XYPCRE_HOME, APPDATA: 'C:\\AppData' },
  });
  expect(await call('xypcrehome')).toBe(folder);
});

test('no marker is written empty, and an answer that cannot be read is kept and reported', async () => {
  const writefile = vi.fn(COMMANDS.writefile);
  const readfile = vi.fn(COMMANDS.readfile).mockReturnValueOnce('');
  const { call, shown } = await xyplorerWindow(home, { writefile, readfile });
  expect(await call('pcrematch', 'a', 'a')).toBe('1|a');
  expect(writefile.mock.calls.filter(([, text]) => text === '')).toEqual([]);
  readfile.mockReturnValue('');
  expect(await call('pcrematch', 'a', 'a')).toBe('');
  expect(existsSync(localPath(/It is in (.*)/.exec(shown[0])[1]))).toBe(true);
});
