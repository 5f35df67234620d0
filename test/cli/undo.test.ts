import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test, vi } from 'vitest';
import { listJournals } from '../../core/rename/journal/history.js';
import { mountExfat } from '../support/exfat.js';
import {
  CLI,
  filesIn,
  folderOf,
  named,
  preloading,
  scratchFolder,
  shell,
  start,
  startCli,
  xypcre,
} from '../support/processes.js';

const numbered = (count: number) => Array.from({ length: count }, (_, index) => `a${index}`);

function tree(...names: string[]) {
  const before = named(...names);
  const options = { cwd: folderOf(before), home: scratchFolder() };
  const killedAt = (moment: number | string, signal = 'SIGKILL') => ({
    ...options,
    env: {
      NODE_OPTIONS: `-r "${resolve('test/support/kill-at.cjs')}"`,
      KILL_AT: `${moment}`,
      KILL_SIGNAL: signal,
    },
  });
  return {
    ...options,
    before,
    killedAt,
    now: () => filesIn(options.cwd),
    sh: (script: string) => shell(`set -e; ${script}`, options),
    undo: (...args: string[]) => xypcre(['undo', ...args], options),
  };
}

test('files that were rewritten since get their names back, with their new contents', async () => {
  const { sh, undo, now } = tree(...numbered(300));
  await sh('xypcre rename a b a* -w; xypcre replace a y b* -w');
  expect([(await undo()).status, now()]).toEqual([
    0,
    Object.fromEntries(numbered(300).map((name) => [name, name.replace('a', 'y')])),
  ]);
});

test('a swap is swapped back after both files were saved anew', async () => {
  const { sh, undo, now } = tree('ab', 'ba');
  await sh(`xypcre rename '(.)(.)' '$2$1' ab ba -w; sed -i 's/$/x/' ab ba`);
  expect([(await undo()).status, now()]).toEqual([0, { ab: 'abx', ba: 'bax' }]);
});

test('on exFAT, a rename is undone after a remount', async ({ skip }) => {
  const volume = mountExfat();
  if (typeof volume === 'string') return skip(volume);
  const options = { cwd: volume.root, home: scratchFolder() };
  await shell('for name in a1 a2 a3; do printf $name >$name; done; xypcre rename a b a1 a2 a3 -w', options);
  expect(Object.keys(filesIn(volume.root))).toEqual(['b1', 'b2', 'b3']);
  volume.remount();
  expect([(await shell('stat b2 b3 b1; xypcre undo', options)).status, filesIn(volume.root)]).toEqual([
    0,
    named('a1', 'a2', 'a3'),
  ]);
});

test('on exFAT, files that are alike are swapped back although a remount gives them their old numbers', async ({
  skip,
}) => {
  const volume = mountExfat();
  if (typeof volume === 'string') return skip(volume);
  const options = { cwd: volume.root, home: scratchFolder() };
  await shell(
    `printf ab >ab; printf ba >ba; touch -r ab ba; xypcre rename '(.)(.)' '$2$1' ab ba -w`,
    options,
  );
  volume.remount();
  expect([(await shell('stat ab ba; xypcre undo', options)).status, filesIn(volume.root)]).toEqual([
    0,
    named('ab', 'ba'),
  ]);
});

test('on exFAT, a colon in a new name is given as the cause', async ({ skip }) => {
  const volume = mountExfat();
  if (typeof volume === 'string') return skip(volume);
  writeFileSync(join(volume.root, 'a'), '');
  const { status, stderr } = await xypcre(['rename', '^', '${#date:hh:mm}', 'a', '-w'], { cwd: volume.root });
  expect([status, stderr, readdirSync(volume.root)]).toEqual([
    2,
    expect.stringContaining('allows no “:”'),
    ['a'],
  ]);
});

test('undo says which rename it has taken back', async () => {
  const { sh, undo, cwd } = tree('a1', 'a2');
  await sh('xypcre rename a b a* -w');
  expect((await undo()).stderr.replace(/\d{4}-\d\d-\d\d \d\d:\d\d(:\d\d)?/, 'TIME')).toBe(
    `xypcre: finished undoing the rename of TIME in ${cwd}: gave 2 items the old name back (b1 -> a1, b2 -> a2)\n`,
  );
});

test('Ctrl-C as an undo ends does not advise another', async () => {
  const { sh, now, cwd, home } = tree('a');
  await sh('xypcre rename a b a -w; xypcre rename b c b -w');
  const env = preloading(`
    const { unlinkSync } = fs;
    fs.unlinkSync = (path) => (/\\.json$/.test(path) && process.kill(process.pid, 'SIGINT'), unlinkSync(path));`);
  const { status, stderr } = await xypcre(['undo'], { cwd, home, env });
  expect([status, stderr, now()]).toEqual([
    0,
    expect.stringMatching(/^xypcre: finished undoing[^\n]*\n$/),
    { b: 'a' },
  ]);
});

test('a name that is not UTF-8, and that the pattern does not match, is passed over', async () => {
  const { sh } = tree('a1');
  const { status, stdout } = await sh("touch $'x\\xe9'; xypcre rename a b * -w");
  expect([status, stdout]).toEqual([0, 'a1 -> b1\n']);
});

test('while a folder is away, undo says so, and takes back no older rename', async () => {
  const { sh, undo, now, cwd } = tree('p', 'd/a');
  await sh('xypcre rename p q p -w; xypcre rename a b d/a -w; mv d e');
  for (let tries = 0; tries < 2; tries++) {
    const { status, stderr } = await undo();
    expect([status, now()]).toEqual([2, { q: 'p', 'e/b': 'd/a' }]);
    expect(stderr).toMatch(new RegExp(`^xypcre: ${cwd}/d is missing\n.*--forget`));
  }
  await sh('mv e d');
  expect([(await undo()).status, now()]).toEqual([0, { q: 'p', 'd/a': 'd/a' }]);
});

test('a name that is taken is remembered through any number of undos', async () => {
  const { sh, undo, now, before } = tree('a');
  await sh('xypcre rename a b a -w; touch a');
  expect([(await undo()).status, (await undo()).status, (await undo()).status]).toEqual([2, 2, 2]);
  await sh('rm a');
  expect([(await undo()).status, now(), (await undo()).status]).toEqual([0, before, 1]);
});

test('a folder that cannot be read during one undo is undone by the next', async () => {
  const { sh, undo, now, before, cwd, home } = tree('d/a');
  await sh('xypcre rename a b d/a -w');
  chmodSync(join(cwd, 'd'), 0);
  // Root reads every folder, unless it gives that up.
  const restrict = process.getuid() === 0 ? 'setpriv --bounding-set=-dac_override,-dac_read_search' : '';
  const { status, stderr } = await shell(`${restrict} "$0" "${CLI}" undo`, { home });
  expect([status, stderr]).toEqual([2, expect.stringContaining('permission denied')]);
  chmodSync(join(cwd, 'd'), 0o700);
  expect([(await undo()).status, now()]).toEqual([0, before]);
});

test('an item that was renamed back by hand is done with; a stranger under its old name is not that item', async () => {
  const { sh, undo, now, before } = tree('a1', 'a2');
  await sh('xypcre rename a b a* -w; mv b1 a1; mv b2 away; touch a2');
  expect(await undo()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^[^\n]*b2 is no longer[^\n]*\n[^\n]*\n$/),
  });
  await sh('rm a2; mv away b2');
  expect([(await undo()).status, now()]).toEqual([0, before]);
});

test('the name of an item that is away is kept free for it, and a cycle is left whole', async () => {
  const { sh, undo, now, before } = tree('1', '2', '3', 'ab', 'ba');
  await sh(`xypcre rename '\\d' '\${#}' --start 2 1 2 3 -w; mv 3 away`);
  expect([(await undo()).stderr, now()]).toEqual([
    expect.stringMatching(/3 is no longer there.*; 1 more must wait for it/),
    { ...named('ab', 'ba'), 1: '1', away: '2', 4: '3' },
  ]);
  await sh(`mv away 3; xypcre undo; xypcre rename '(.)(.)' '$2$1' ab ba -w`);
  for (const name of ['ab', 'ba']) {
    await sh(`mv ${name} away`);
    const blocked = now();
    expect([(await undo()).status, now()]).toEqual([2, blocked]);
    await sh(`mv away ${name}`);
  }
  expect([(await undo()).status, now()]).toEqual([0, before]);
});

test('--list tells what is left to undo, newest first, and --forget drops the newest', async () => {
  const { sh, undo, now, cwd } = tree('p', 'd/a1', 'e/a2', 'e/a3');
  expect([await undo('--list'), (await undo('--forget')).status]).toEqual([
    { status: 1, stdout: '', stderr: '' },
    1,
  ]);
  const started = Date.now();
  await sh('xypcre rename p q p -w; xypcre rename a b */a* -w');
  const listed = async () =>
    (await undo('--list', '--json')).stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const [newest, older] = await listed();
  expect([newest, older]).toEqual([
    { time: expect.stringMatching(/^\d{4}-.*Z$/), items: 3, folders: [`${cwd}/d`, `${cwd}/e`] },
    { time: expect.any(String), items: 1, folders: [cwd] },
  ]);
  expect(Date.parse(older.time)).toBeGreaterThanOrEqual(started);
  expect((await undo('--list')).stdout).toMatch(
    /^[-\d]{10} [:\d]{8} +3 items .*\/e +a1 -> b1, \.\.\.\n.* 1 item .* p -> q\n$/,
  );

  await sh('rm e/b2');
  await undo();
  expect(await listed()).toEqual([{ ...newest, items: 1, folders: [`${cwd}/e`] }, older]);
  const files = now();
  expect([(await undo('--forget')).status, now(), await listed()]).toEqual([0, files, [older]]);
  expect([(await undo('--json')).status, (await undo('--list', '--forget')).status, now()]).toEqual([
    2,
    2,
    files,
  ]);
});

test('a damaged journal is named, hides no other, and can be forgotten', async () => {
  const { sh, undo, now, home } = tree('a');
  await sh('xypcre rename a b a -w; xypcre rename b c b -w');
  const path = join(home, 'renames', readdirSync(join(home, 'renames')).sort()[1]);
  writeFileSync(path, readFileSync(path).subarray(0, 60));
  const damaged = { status: 2, stderr: expect.stringContaining(`${path} is damaged`) };
  expect(await undo()).toMatchObject(damaged);
  expect(await undo('--list')).toMatchObject({ ...damaged, stdout: expect.stringContaining('a -> b') });
  expect([(await undo('--forget')).status, (await undo('--list')).status, now()]).toEqual([0, 0, { c: 'a' }]);
});

const SWAP = ['rename', '(.)(.)', '$2$1', '-w', '-r', '.'];

test('a rename that is killed at any step is undone, also after its files were saved anew', async () => {
  let spares = 0;
  for (let moment = 0, status = null; status !== 0; moment++) {
    const { killedAt, sh, undo, now, before } = tree('ab/cd', 'ba');
    ({ status } = await xypcre(SWAP, killedAt(moment)));
    if (/\.xypcre-/.test(Object.keys(now()).join())) spares++;
    await sh(`find . -type f -print0 | xargs -0 sed -i ''`);
    await undo();
    expect([now(), (await undo('--list')).status]).toEqual([before, 1]);
  }
  expect(spares).toBeGreaterThan(2);
});

test('an undo that is killed at any step is carried through by the next', async () => {
  let kills = 0;
  for (let status = null; status !== 0; kills++) {
    const { killedAt, undo, now, before, cwd, home } = tree('ab/cd', 'ba');
    await xypcre(SWAP, { cwd, home });
    ({ status } = await xypcre(['undo'], killedAt(kills)));
    expect([(await undo()).status, now()]).toEqual([status === 0 ? 1 : 0, before]);
  }
  expect(kills).toBeGreaterThan(8);
});

test('to forget a rename that was killed in a swap is to be told of the spare name', async () => {
  const { killedAt, undo } = tree('ab', 'ba');
  await xypcre(SWAP, killedAt(5));
  expect((await undo('--forget')).stderr).toMatch(
    /\.xypcre-.*\.tmp keeps this spare name; it was called (ab|ba)\n$/,
  );
});

test('an undo waits for a rename that is under way, and a killed one holds nothing up', async () => {
  for (const signal of ['SIGCONT', 'SIGKILL'] as const) {
    const { killedAt, now, before, cwd, home } = tree(...numbered(5000));
    const rename = startCli(['rename', 'a', 'b', '-r', '.', '-w'], killedAt(100, 'SIGSTOP'));
    await vi.waitUntil(() => existsSync(join(cwd, 'b0')), { timeout: 30_000 });
    const undo = startCli(['undo'], { cwd, home });
    await expect.poll(undo.stderr).toContain('waiting for another rename');
    expect(existsSync(join(cwd, 'b0'))).toBe(true);
    rename.child.kill(signal);
    expect([(await undo.done).status, now()]).toEqual([0, before]);
  }
});

test('a swap or a chain that was put back by hand is left as it is', async () => {
  const { sh, undo, now, before } = tree('ab', 'ba', '1', '2');
  await sh(`touch -d yesterday ab; xypcre rename '(.)(.)' '$2$1' ab ba -w; mv ab t; mv ba ab; mv t ba`);
  expect([(await undo()).status, now()]).toEqual([0, before]);
  await sh(`xypcre rename '\\d' '\${#}' --start 2 1 2 -w; mv 2 1; mv 3 2`);
  expect([(await undo()).status, now()]).toEqual([0, before]);
});

test('a rename that has waited for another goes on only if that has left its items alone', async () => {
  const { killedAt, now, cwd, home } = tree('1', '2', 'p');
  const first = startCli(['rename', '\\d', '${#}', '--start', '2', '1', '2', '-w'], killedAt(2, 'SIGSTOP'));
  await vi.waitUntil(
    () => existsSync(join(home, 'renames')) && readdirSync(join(home, 'renames')).join().includes('started'),
    {
      timeout: 30_000,
    },
  );
  const waiting = [
    ['2', 'two', '2'],
    ['p', 'q', 'p'],
  ].map((args) => startCli(['rename', ...args, '-w'], { cwd, home }));
  for (const { stderr } of waiting) await expect.poll(stderr).toContain('waiting for another');
  first.child.kill('SIGCONT');
  expect([await Promise.all(waiting.map(async ({ done }) => (await done).status)), now()]).toEqual([
    [2, 0],
    { 2: '1', 3: '2', q: 'p' },
  ]);
});

test('a rename is refused if the one that it has waited for went on, and was then killed', async () => {
  const { killedAt, now, cwd, home } = tree('1', '2');
  const { env } = killedAt('3,6', 'SIGSTOP');
  const first = startCli(['rename', '\\d', '${#}', '--start', '2', '1', '2', '-w'], { cwd, home, env });
  await vi.waitUntil(() => listJournals(home).length > 0, { timeout: 30_000 });
  const second = startCli(['rename', '2', 'two', '2', '-w'], { cwd, home });
  await expect.poll(second.stderr).toContain('waiting for another');
  first.child.kill('SIGCONT');
  await expect.poll(now).toEqual({ 2: '1', 3: '2' });
  first.child.kill('SIGKILL');
  expect([(await second.done).status, now()]).toEqual([2, { 2: '1', 3: '2' }]);
});

test('the lock also holds for a command in another network namespace', async ({ skip }) => {
  const { killedAt, sh, now, before, cwd, home } = tree('a');
  skip((await sh('unshare -n true')).status !== 0, 'this user cannot make a network namespace');
  const rename = startCli(['rename', 'a', 'b', 'a', '-w'], killedAt(4, 'SIGSTOP'));
  await vi.waitUntil(() => existsSync(join(cwd, 'b')), { timeout: 30_000 });
  const undo = start('unshare', ['-n', process.execPath, CLI, 'undo'], { home });
  await expect.poll(undo.stderr).toContain('waiting for another');
  rename.child.kill('SIGCONT');
  expect([(await undo.done).status, now()]).toEqual([0, before]);
});
