import { describe, expect, test } from 'vitest';
import { CLI, HANG, scratchFolder, start } from '../support/processes.js';
import { inWindows, library, underWine, windowsNode, windowsPath } from '../support/windows.js';

const printed = (stdout: string, status = 0) => ({ status, stdout, stderr: '' });

describe.runIf(windowsNode)('the command on Windows', { timeout: 180_000 }, () => {
  test('it answers for a string, a pipe and a file, by itself and with a service', async () => {
    const rounds = await inWindows(async ({ xypcre, startCli, serve, write }) => {
      write({ small: 'größe 1', large: `${'x\r\n'.repeat(100_000)}größe 2` });
      const round = async () => [
        await xypcre('match', 'ö.', '--string', 'größe'),
        await startCli(['replace', 'ö', '😀'], { input: 'größe\r\n' }).done,
        await xypcre('capture', 'ße (\\d)', 'small', 'large'),
        await xypcre('test', 'nowhere', 'large'),
      ];
      return [await round(), await serve().then(round)];
    });
    const expected = [printed('öß\n'), printed('gr😀ße\r\n'), printed('small:1\nlarge:2\n'), printed('', 1)];
    expect(rounds).toEqual([expected, expected]);
  });

  test('it rewrites small and large files, under names that are not ASCII and in long paths', async () => {
    const long = `${'a long folder name/'.repeat(16)}f.txt`;
    const files = (word: string) => ({
      'Größe 名.txt': `${word}\r\n`,
      [long]: word,
      large: `${'x\r\n'.repeat(100_000)}${word}`,
    });
    const outcome = await inWindows(async ({ xypcre, write, files }, before) => {
      write(before);
      return [await xypcre('replace', 'old', 'néw', '--write', ...Object.keys(before)), files()];
    }, files('old'));
    expect(outcome).toEqual([printed(''), files('néw')]);
  });

  test('a rewritten file keeps its attributes, and a backup can be made of a hidden one', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files, setAttributes, attributesOf }) => {
      const HIDDEN_AND_SYSTEM = 0x6;
      write({ 'h.ini': 'old', 'b.ini': 'old', 'plain.ini': 'old' });
      for (const name of ['h.ini', 'b.ini']) setAttributes(name, HIDDEN_AND_SYSTEM);
      const results = [
        await xypcre('replace', 'old', 'new', '-w', 'h.ini', 'plain.ini'),
        await xypcre('replace', 'old', 'new', '-w', '--backup', 'b.ini'),
      ];
      const kept = ['h.ini', 'b.ini', 'plain.ini'].map((name) => attributesOf(name) & HIDDEN_AND_SYSTEM);
      return [results, kept, files()];
    });
    expect(outcome).toEqual([
      [printed(''), printed('')],
      [6, 6, 0],
      { 'h.ini': 'new', 'b.ini': 'new', 'b.ini.bak': 'old', 'plain.ini': 'new' },
    ]);
  });

  test('--write is refused wherever the replacement seems to have been dropped', async () => {
    const before = { 'a.md': 'done', 'b.md': 'TODO', 'c.txt': 'TODO' };
    const outcome = await inWindows(async ({ xypcre, write, files }, data) => {
      write(data);
      const runs = [
        await xypcre('replace', 'TODO', 'a.md', 'b.md', '-w'),
        await xypcre('replace', 'TODO', '*.md', 'c.txt', '-w'),
      ];
      return [runs, files()];
    }, before);
    const refused = { status: 2, stderr: expect.stringContaining('--with=') };
    expect(outcome).toMatchObject([[refused, refused], before]);
  });

  test("cmd's single quotes around a glob, or as an empty replacement, are refused", async () => {
    const outcome = await inWindows(async ({ xypcre, write, files }) => {
      write({ 'a.md': 'old' });
      const runs = [
        await xypcre('replace', '-r', 'old', 'new', '--exclude', "'*.md'", '-w'),
        await xypcre('replace', '-r', 'old', "''", '.', '-w'),
      ];
      return [runs.map(({ stderr }) => stderr), files()];
    });
    expect(outcome).toEqual([
      [expect.stringContaining('write double quotes'), expect.stringContaining('write --with=')],
      { 'a.md': 'old' },
    ]);
  });

  test('a file that is held open is left whole, with a message, and one that is held for a moment is rewritten', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files, hold, fs, cwd, waitFor }) => {
      write({ f: 'old' });
      const release = hold('f');
      const held = [await xypcre('replace', 'old', 'new', '-w', 'f'), files()];
      const done = xypcre('replace', 'old', 'new', '-w', 'f');
      await waitFor(() => fs.readdirSync(cwd).length > 1);
      release();
      return [held, [await done, files()]];
    });
    expect(outcome).toMatchObject([
      [{ status: 2, stderr: expect.stringMatching(/^xypcre: f: .*another program/) }, { f: 'old' }],
      [printed(''), { f: 'new' }],
    ]);
  });

  test('a read-only file is refused, and one named in two cases is rewritten once', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files, fs, path, cwd }) => {
      write({ locked: 'v', 'Twice.txt': 'v' });
      fs.chmodSync(path.join(cwd, 'locked'), 0o444);
      return [(await xypcre('replace', 'v', 'vv', '-w', 'locked', 'twice.txt', 'TWICE.TXT')).stderr, files()];
    });
    expect(outcome).toEqual([
      expect.stringContaining('locked: may not be written'),
      { locked: 'v', 'Twice.txt': 'vv' },
    ]);
  });

  test('it expands wildcards in file names, and not in the pattern', async () => {
    const outcome = await inWindows(async ({ xypcre, write }) => {
      write({ 'a.txt': 'a1', 'B.TXT': 'a2', 'c.md': 'a3', 'sub/d[1].txt': 'a4' });
      return [await xypcre('match', 'a.*', '*.txt', 's?b\\*[1].txt'), await xypcre('match', 'a', '*.none')];
    });
    expect(outcome).toEqual([
      printed('a.txt:a1\nB.TXT:a2\nsub\\d[1].txt:a4\n'),
      { status: 2, stdout: '', stderr: expect.stringContaining('*.none: no such file') },
    ]);
  });

  test('a timeout or a kill during --write leaves the file as it was, and no worker', async () => {
    const outcome = await inWindows(
      async ({ serve, startCli, write, files, childrenOf, isRunning, waitFor, fs, cwd }, HANG) => {
        const { post, runningJob } = await serve();
        const file = `a!${'b'.repeat(300_000)}${HANG.string}`;
        write({ file });
        const end = async (flags, stop) => {
          const { child, done } = startCli(['replace', HANG.pattern, 'x', 'file', '-w', ...flags]);
          await waitFor(() => fs.readdirSync(cwd).length === 2);
          const workers = childrenOf(child.pid);
          await stop();
          const { status, stderr } = await done;
          return [status, stderr, workers.some(isRunning), Object.keys(files()), files().file === file];
        };
        return [
          await end(['--timeout', '5000'], () => undefined),
          await end([], async () => post('jobs.kill', [(await runningJob()).id])),
        ];
      },
      HANG,
    );
    expect(outcome).toEqual(
      [/timed out|timeout/, /killed/].map((why) => [2, expect.stringMatching(why), false, ['file'], true]),
    );
  });

  // Node cannot make a console. Under Wine, `script` gives a program one.
  test.runIf(underWine).for([
    ['match .+ --string größe', 'größe'],
    ['match x größe.txt', 'größe.txt: no such file'],
  ])('%s shows its accents on a console', async ([args, shown]) => {
    const command = `'${windowsNode}' '${windowsPath(CLI)}' ${args}`;
    const options = { input: null, cwd: scratchFolder(), home: windowsPath(scratchFolder()) };
    const { stdout } = await start('script', ['-qec', command, '/dev/null'], options).done;
    // Wine's console writes a space as a move of the cursor.
    expect(stdout.replaceAll('\x1b[1C', ' ')).toContain(shown);
  });

  test('it runs on the engine that the suite is for', async () => {
    const kind = await inWindows(async ({ serve }) => (await (await serve()).post('status')).engine.kind);
    expect(kind).toBe(library ? 'native' : 'wasm');
  });

  test('** is any number of folders, and -r passes over Hidden items and ignores case', async () => {
    const outcome = await inWindows(async ({ xypcre, write, setAttributes }) => {
      const names = ['a.txt', 'b/c/D.TXT', 'b/e.md', '.git/f.txt', 'h/i.txt', 'Out/j.txt'];
      write({ ...Object.fromEntries(names.map((name) => [name, 'x'])), '.gitignore': 'out/' });
      setAttributes('h', 0x2);
      const found = async (...args) => (await xypcre('test', 'x', '--files-with-matches', ...args)).stdout;
      return [
        await found('**\\*.txt'),
        await found('-r', '--include', '*.txt'),
        await found('-r', '--include', 'b\\*', 'b'),
      ];
    });
    expect(outcome).toEqual([
      'a.txt\nb\\c\\D.TXT\nh\\i.txt\nOut\\j.txt\n',
      'a.txt\nb\\c\\D.TXT\n',
      'b\\e.md\n',
    ]);
  });

  test("rename's wildcard passes over Hidden and System items, and -r over System ones", async () => {
    const outcome = await inWindows(async ({ xypcre, write, setAttributes }) => {
      write({ 'p/a.jpg': '', 'p/desktop.ini': '', 'p/hidden.jpg': '' });
      setAttributes('p/desktop.ini', 0x6);
      setAttributes('p/hidden.jpg', 0x2);
      const renamed = async (...args) => (await xypcre('rename', '^', '_', ...args)).stdout.match(/_.*/g);
      const { stderr } = await xypcre('rename', '-r', '^', '_', 'p\\*.jpg');
      return [await renamed('p\\*'), await renamed('-r', 'p\\.'), await renamed('p\\desktop.ini'), stderr];
    });
    expect(outcome).toEqual([
      ['_a.jpg'],
      ['_a.jpg', '_hidden.jpg'],
      ['_desktop.ini'],
      expect.stringContaining('--include "*.jpg"'),
    ]);
  });

  test('single quotes get a hint, unless they seem to be meant', async () => {
    const hinted = await inWindows(async ({ xypcre }) => {
      const calls = [
        ['replace', 'DRAFT', "''"],
        ['match', "'b+'"],
        ['replace', "'(.*)'", "'<$1>'"],
        ['replace', "'", "''"],
      ];
      const runs = await Promise.all(calls.map((args) => xypcre(...args, '-s', "DRAFT 'x' b")));
      return runs.map(({ stderr }) => stderr.includes('only double quotes'));
    });
    expect(hinted).toEqual([true, true, false, false]);
  });

  test("find takes the include's download, once the include has checked it", async () => {
    const outcome = await inWindows(async ({ xypcre, write, path, home }) => {
      const app = path.join(home, 'app', 'xypcre-portable.exe');
      write({ [app]: 'MZ' });
      const unchecked = await xypcre('find');
      write({ [`${app}.checked`]: '1' });
      return [unchecked.status, (await xypcre('find')).stdout === `${app}\n`];
    });
    expect(outcome).toEqual([2, true]);
  });

  test('it diagnoses a slow pattern', async () => {
    const { stdout } = await inWindows(({ xypcre }) =>
      xypcre('diagnose', '^(a+)+$', '--json', '--string', `${'a'.repeat(40)}!`),
    );
    expect(JSON.parse(stdout)).toMatchObject({
      cause: 'backtracking',
      suggestion: expect.stringContaining('++'),
    });
  });
});
