import { existsSync, readdirSync, renameSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { filesIn, folderOf, named, onTerminal, shell, startCli, xypcre } from '../support/processes.js';
import { homeWith, startService } from '../support/service.js';

function tree(...names: string[]) {
  const before = named(...names);
  const options = {
    cwd: folderOf(before),
    home: homeWith({}, [{ name: 'up', pattern: '^.', replace: '\\U$0', mode: 'extended' }]),
  };
  return {
    ...options,
    before,
    now: () => filesIn(options.cwd),
    rename: (...args: string[]) => xypcre(['rename', ...args], options),
    undo: () => xypcre(['undo'], options),
  };
}

test('it shows the plan, and changes nothing without --write', async () => {
  const { rename, now, before } = tree('a\x1b[31m.txt', 'b.txt', 'c.md');
  expect(await rename('txt$', 'md', ...Object.keys(before))).toEqual({
    status: 0,
    stdout: 'a\\x1b[31m.txt -> a\\x1b[31m.md\nb.txt -> b.md\n',
    stderr: '',
  });
  expect((await rename('txt$', 'md', './b.txt', '--json')).stdout).toBe('{"from":"./b.txt","to":"./b.md"}\n');
  expect(await rename('x$', 'y', 'b.txt', '-w')).toEqual({ status: 1, stdout: '', stderr: '' });
  expect(now()).toEqual(before);
});

test('on a terminal it marks what changes, and says what comes next', async () => {
  const { cwd } = tree('a1.txt');
  expect(await onTerminal('rename 1 22 a1.txt', { cwd, env: { NO_COLOR: '' } })).toBe(
    'a\x1b[31;4m1\x1b[m.txt -> a\x1b[32;4m22\x1b[m.txt\r\nxypcre: 1 name would change; add --write to do it\r\n',
  );
});

test.for([
  ['a chain', ['1', '2', '3'], ['\\d', '${#}', '--start', '2', '1', '2', '3'], { 2: '1', 3: '2', 4: '3' }],
  ['a swap', ['ab', 'ba'], ['(.)(.)', '$2$1', 'ab', 'ba'], { ab: 'ba', ba: 'ab' }],
  ['a cycle', ['abc', 'bca', 'cab'], ['(.)(..)', '$2$1', '-r', '.'], { bca: 'abc', cab: 'bca', abc: 'cab' }],
  ['a change of case', ['a'], ['--saved', 'up', 'a'], { A: 'a' }],
  [
    'a folder with what is in it',
    ['a/a/a', 'a/e/'],
    ['a', 'b', 'a', 'a/a/a', '--recursive'],
    { 'b/b/b': 'a/a/a', 'b/e/': '' },
  ],
  ['a folder given before its file', ['a/a'], ['a', 'b', 'a/', 'a/a'], { 'b/b': 'a/a' }],
  ['one item given twice', ['d/a'], ['a', 'aa', 'd/a', './d/../d/a', 'd//a'], { 'd/aa': 'd/a' }],
  [
    '--stem',
    ['v1.2/x.tar.gz', '.rc'],
    ['$', '_', '--stem', '-r', 'v1.2', '.rc'],
    { 'v1.2_/x_.tar.gz': 'v1.2/x.tar.gz', '.rc_': '.rc' },
  ],
  [
    '--stem with .tar',
    ['a.TAR.zst', 'b.tar', 'c.tar.gz.sig', '.tar.gz', 'guitar.gz'],
    ['$', '_', '--stem', '-r', '.'],
    {
      'a_.TAR.zst': 'a.TAR.zst',
      'b_.tar': 'b.tar',
      'c.tar.gz_.sig': 'c.tar.gz.sig',
      '.tar_.gz': '.tar.gz',
      'guitar_.gz': 'guitar.gz',
    },
  ],
  [
    'a name on which the pattern backtracks much',
    ['1x', `2${'a'.repeat(16)}!x`, '3x'],
    ['(?:a+)+\\d|x', 'y', '-r', '.'],
    { '1y': '1x', [`2${'a'.repeat(16)}!y`]: `2${'a'.repeat(16)}!x`, '3y': '3x' },
  ],
  [
    'the counter',
    ['a10', 'a2', 'b', 'A3'],
    ['(?i)a.+', '${#}\\${#}', '--step', '5', '--pad', '2', '-r', '.'],
    { '01${#}': 'a2', '06${#}': 'A3', '11${#}': 'a10', b: 'b' },
  ],
  [
    'a decomposed name',
    ['u\u0308x', 'o\u0308'],
    ['ü', 'ue', '-r', '.'],
    { uex: 'u\u0308x', 'o\u0308': 'o\u0308' },
  ],
  ['the options', ['A.a.'], ['a.', '-', '-F', '-i', '-m', '1', 'A.a.'], { '-a.': 'A.a.' }],
])('%s is renamed, and undone', async ([, names, args, after]) => {
  const { rename, undo, now, before } = tree(...names);
  expect([await rename('-w', ...args), now()]).toMatchObject([{ status: 0, stderr: '' }, after]);
  expect(now()).toEqual(after);
  expect([(await undo()).status, now()]).toEqual([0, before]);
});

test.for([
  ['a\\d', 'c', 'would get the same name'],
  ['a1', 'b', '“b” exists already'],
  ['a1', '', 'is empty'],
  ['a1', '..', 'cannot be a name'],
  ['a1', 'é'.repeat(128), 'too long'],
  ['a1', '../x', 'separator'],
])('%s to %j is a problem, and nothing is renamed', async ([pattern, replace, problem]) => {
  const { rename, undo, now, before } = tree('a1', 'a2', 'b');
  const { status, stdout } = await rename(pattern, replace, '-w', '--json', '-r', '.');
  expect([status, JSON.parse(stdout.split('\n')[0]).problem, now()]).toEqual([
    2,
    expect.stringContaining(problem),
    before,
  ]);
  expect((await undo()).status).toBe(1);
});

test('a missing path and a name that is not UTF-8 are problems', async () => {
  const { rename, now, before, cwd } = tree('a');
  expect([await rename('a', 'b', 'a', 'gone', '-w'), now()]).toMatchObject([
    { status: 2, stderr: expect.stringContaining('gone: no such file') },
    before,
  ]);
  for (const way of [
    'xypcre rename a b -w -r .',
    'xypcre rename a b -w *',
    'find . -print0 | xypcre rename a b -w --null',
  ]) {
    const { stdout } = await shell(`touch $'a\\xe9'; ${way} 2>&1; echo $?; rm $'a\\xe9'`, { cwd });
    expect([stdout, now()]).toEqual([expect.stringMatching(/not valid UTF-8[^]*\n2\n$/), before]);
  }
});

test('a link is renamed itself, is not followed, and is not overwritten when it dangles', async () => {
  const { rename, now, cwd } = tree('in/x', 'out/a');
  symlinkSync('../out', join(cwd, 'in/a'));
  symlinkSync('nowhere', join(cwd, 'in/y'));
  expect((await rename('x', 'y', 'in/x', '-w')).status).toBe(2);
  await rename('a', 'b', 'in', '-r', '-w');
  expect(now()).toEqual({ 'in/b': 'a link', 'in/x': 'in/x', 'in/y': 'a link', 'out/a': 'out/a' });
});

test('paths come from standard input, and each undo takes back one more rename', async () => {
  const { undo, now, before, cwd, home } = tree('a');
  await xypcre(['rename', 'a', 'b', '-w'], { cwd, home, input: '\ufeffa\r\n' });
  await xypcre(['rename', 'b', 'c', '-w', '-0'], { cwd, home, input: 'b\0' });
  expect([now(), (await undo()).status, now(), (await undo()).status, now()]).toEqual([
    { c: 'a' },
    0,
    { b: 'a' },
    0,
    before,
  ]);
});

test('undo overwrites nothing, says what it could not take back, and tries that again', async () => {
  const { rename, undo, now, cwd } = tree('a1', 'a2', 'a3', 'a4/a5');
  await rename('a', 'b', '-r', '.', '-w');
  for (const name of ['a1', 'a4']) writeFileSync(join(cwd, name), 'new');
  // As an editor saves.
  writeFileSync(join(cwd, 'saved'), 'edited');
  renameSync(join(cwd, 'saved'), join(cwd, 'b3'));
  rmSync(join(cwd, 'b2'));
  const { status, stderr } = await undo();
  expect([status, now()]).toEqual([2, { a1: 'new', b1: 'a1', a3: 'edited', a4: 'new', 'b4/b5': 'a4/a5' }]);
  expect(stderr).toMatch(/b2 is no longer there[^]*b1 cannot be renamed back to a1/);
  for (const name of ['a1', 'a4']) rmSync(join(cwd, name));
  expect([(await undo()).status, now()]).toEqual([2, { a1: 'a1', a3: 'edited', 'a4/a5': 'a4/a5' }]);
  writeFileSync(join(cwd, 'b2'), 'from a backup');
  expect([(await undo()).status, now().a2]).toEqual([0, 'from a backup']);
});

test.for(['SIGKILL', 'SIGINT'])('a rename that %s cuts short is undone', async (signal) => {
  const { undo, now, before, cwd, home } = tree(...Array.from({ length: 8000 }, (_, index) => `a${index}`));
  const { child, done } = startCli(['rename', 'a', 'b', '-r', '.', '-w'], { cwd, home });
  await vi.waitUntil(() => existsSync(join(cwd, 'b0')), { interval: 1, timeout: 30_000 });
  child.kill(signal);
  await done;
  expect([(await undo()).status, now()]).toEqual([0, before]);
});

test("--recursive leaves a repository's own folder alone, unless it is named", async () => {
  const { rename, now, before } = tree('.git/HEAD', 'A/.hg/X', 'A/.svn/X', 'A/B/.git', '.github/X');
  const lower = ['--mode', 'extended', '.+', '\\L$0', '-w', '-r'];
  expect((await rename(...lower, '.')).stderr).toMatch(
    /^xypcre: left out, as a repository's own: .*, and 1 more\n$/,
  );
  expect(now()).toEqual({
    '.git/HEAD': before['.git/HEAD'],
    'a/.hg/X': 'A/.hg/X',
    'a/.svn/X': 'A/.svn/X',
    'a/b/.git': 'A/B/.git',
    '.github/x': '.github/X',
  });
  expect((await rename(...lower, '.', '.git')).stderr).not.toContain(' ./.git');
  expect(now()).toMatchObject({ '.git/head': '.git/HEAD' });
});

test('thousands of names that collide are told briefly, and are a failure also if the reader leaves', async () => {
  const { rename, cwd } = tree(...Array.from({ length: 3000 }, (_, index) => `a${index}`));
  const { status, stdout } = await rename('\\d+', '', '-r', '.');
  expect([status, stdout.split('\n')[0]]).toEqual([
    2,
    './a0 -> a  (problem: “a1”, “a2”, and 2997 more would get the same name)',
  ]);
  for (const write of ['', '-w']) {
    const piped = await shell(
      `xypcre rename '\\d+' '' a* ${write} | head -1 >/dev/null; echo \${PIPESTATUS[0]}`,
      { cwd },
    );
    expect(piped.stdout).toBe('2\n');
  }
});

test('on standard input a lone CR ends a path, unless it is part of a name; NUL needs --null', async () => {
  const { cwd } = tree('a1', 'a2', 'a\r3');
  const rename = (input: string) => xypcre(['rename', 'a', 'b'], { cwd, input });
  expect((await rename('a1\ra2\r')).stdout).toBe('a1 -> b1\na2 -> b2\n');
  expect((await rename('a\r3\n')).stdout).toBe('a\\x0d3 -> b\\x0d3\n');
  expect(await rename('a1\0a2\0')).toMatchObject({ status: 2, stderr: expect.stringContaining('--null') });
});

test.for([
  ['old/state', 'old'],
  ['old/state', 'old/state'],
  ['link/state', 'link'],
  ['link/state', 'old'],
  ['old/not/yet', 'old'],
  ['old/state', 'old/state/renames/x'],
])('with the state folder %s, a rename of %s is a problem', async ([home, path]) => {
  const { cwd, now } = tree('old/state/renames/x');
  symlinkSync('old', join(cwd, 'link'));
  const before = now();
  const { status, stdout } = await xypcre(['rename', '$', '2', path, '-w'], { cwd, home: join(cwd, home) });
  expect([status, stdout, now()]).toEqual([2, expect.stringContaining('keeps its journals'), before]);
});

test('if the journal cannot be written, it says why, and nothing is renamed', async () => {
  const { cwd, home, now, before } = tree(...Array.from({ length: 200 }, (_, index) => `a${index}`));
  const { status, stderr } = await shell('ulimit -f 1; xypcre rename a b a* -w', { cwd, home });
  expect([status, now(), readdirSync(join(home, 'renames'))]).toEqual([2, before, []]);
  expect(stderr).toMatch(
    /^xypcre: the journal for undo cannot be written in .*: file too large; nothing has been renamed\n$/,
  );
});

test.for([
  ['UTC', '2024-05-01 23.30.05 24'],
  ['Asia/Tokyo', '2024-05-02 08.30.05 24'],
])('in the time zone %s, the date of the last change is %s', async ([TZ, name]) => {
  const { cwd } = tree('a');
  utimesSync(join(cwd, 'a'), 0, new Date('2024-05-01T23:30:05Z'));
  const { stdout } = await xypcre(['rename', 'a', '${#date} ${#date:hh.mm.ss YY}', 'a'], {
    cwd,
    env: { TZ },
  });
  expect(stdout).toBe(`a -> ${name}\n`);
});

test('a pattern that hangs is a job that can be killed, before any file is touched', async () => {
  const service = await startService();
  const cwd = folderOf(
    Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`${'a'.repeat(200)}.!${index}`, ''])),
  );
  const { done } = startCli(['rename', 'a(?=\\w*\\w*\\w*[!?])|\\d', 'x', '-r', '.', '-w'], {
    cwd,
    home: service.home,
  });
  await service.runningJobs();
  await service.call('jobs.killAll');
  expect([
    (await done).status,
    existsSync(join(service.home, 'renames')),
    readdirSync(cwd).filter((name) => name.includes('x')),
  ]).toEqual([2, false, []]);
});
