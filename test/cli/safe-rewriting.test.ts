import {
  existsSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { latin1 } from '../support/file-forms.js';
import {
  filesIn,
  folderOf,
  HANG,
  named,
  onTerminal,
  preloading,
  shell,
  startCli,
  xypcre,
} from '../support/processes.js';
import { waitFor } from '../support/service.js';

const bytesOf = (cwd: string, name = 'f') => readFileSync(join(cwd, name)).toString('latin1');

describe('an encoding that is a guess', () => {
  const shout = (cwd: string) =>
    xypcre(['replace', '[a-z]+', '\\U$0', '--mode', 'extended', 'f', '-w'], { cwd });

  test.for([
    ['GBK', '\x9c\x79\xd4\x87 x\n'],
    ['CP949', '\x8c\x63\xb9\xe6 x\n'],
    ['Big5, one character', '\xde\x6b x\n'],
    ['Shift_JIS', '\x8a\x64\xe6\x82 x\n'],
    ['Shift_JIS before a word', '\x8e\x67\x97\x70id\n'],
    ['Big5 before a word', '\xa4\x6aid\n'],
    ['GBK, many times', '\x95\x72\xe9\x67 x\n'.repeat(200)],
    ['GBK that is nearly UTF-8', '\xca\xbd\xd0\xb1\xf3\x77 x\n'],
  ])('a second byte of %s is not taken for a letter', async ([, bytes]) => {
    const cwd = folderOf({ f: latin1(bytes) });
    expect(await shout(cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/name its encoding with --encoding/),
    });
    expect(bytesOf(cwd)).toBe(bytes);
  });

  test.for([
    'über',
    'Größe überschreitet Maße',
    'informação não padrão',
    'käyttöön sisältää tämän',
    'l’élément défaut',
    'don’t say “yes”—ever',
    '¿Él está aquí?',
    'det är 20°C i år',
  ])('%s is rewritten', async (text) => {
    const cwd = folderOf({ f: iconv.encode(text, 'cp1252') });
    expect((await shout(cwd)).status).toBe(0);
    expect(iconv.decode(latin1(bytesOf(cwd)), 'cp1252')).toBe(
      text.replace(/[a-z]+/g, (word) => word.toUpperCase()),
    );
  });

  test('--keep-encoding prints a file in one encoding, and stops a pipe that would have two', async () => {
    const plain = 'plain\n'.repeat(30_000);
    const input = latin1(`${plain}caf\xe9 x\n${plain}`);
    const args = ['replace', '--lines', '--keep-encoding', 'plain|x', 'é'];
    const fromFile = startCli([...args, 'f'], { cwd: folderOf({ f: input }) });
    expect((await fromFile.done).status).toBe(0);
    expect(new Set(fromFile.bytes().toString('latin1').split('\n'))).toEqual(
      new Set(['\xe9', 'caf\xe9 \xe9', '']),
    );

    const fromPipe = await xypcre(args, { input });
    expect([fromPipe.status, new Set(fromPipe.stdout.split('\n'))]).toEqual([2, new Set(['é', ''])]);
    const marksFirst = startCli(args, { input: latin1(`caf\xe9 x\n${plain}`) });
    await marksFirst.done;
    expect(marksFirst.bytes().toString('latin1')).toBe(`caf\xe9 \xe9\n${'\xe9\n'.repeat(30_000)}`);
  });
});

describe('--diff', () => {
  test.for([
    ['Windows-1252', 'caf\xe9 old\r\nna\xefve\r\n', []],
    [
      'Shift_JIS, with a character that has two codes',
      '\x87\x90 old\n\x95\x5c\n',
      ['--encoding', 'shift_jis'],
    ],
    ['UTF-8, with a mark and a stray', '\xef\xbb\xbfcaf\xc3\xa9 \xff old\n', ['--lines']],
  ])('patch takes that of %s', async ([, bytes, flags]) => {
    const cwd = folderOf({ 'à f': latin1(bytes) });
    const { status } = await shell(
      `xypcre replace old '$0er' 'à f' --diff ${flags.join(' ')} | patch --binary -p0`,
      { cwd },
    );
    expect([status, bytesOf(cwd, 'à f')]).toEqual([0, bytes.replace('old', 'older')]);
  });

  test('under --lines there is one wherever --write would write', async () => {
    const cwd = folderOf({ f: latin1('caf\xe9 old\n') });
    const { status } = await shell('xypcre replace old new f --lines --diff | patch --binary -p0', { cwd });
    expect([status, bytesOf(cwd)]).toEqual([0, 'caf\xe9 new\n']);
  });

  test('a file that is too large for one is told the limit', async () => {
    const cwd = folderOf({ f: 'old\n'.repeat(4096) });
    truncateSync(join(cwd, 'f'), 600e6);
    expect(await xypcre(['replace', 'old', 'new', 'f', '--diff'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is over 511 MiB, which is the limit for --diff'),
    });
  });

  test('a name with control characters is harmless on a terminal, and patch finds it', async () => {
    const name = 'x\x1b]0;"title"\x07';
    const cwd = folderOf({ [name]: 'a\n' });
    expect(await onTerminal('replace a b * --diff', { cwd })).toMatch(/^--- "x[^\x1b]*$/);
    await shell('xypcre replace a b * --diff | patch -p0', { cwd });
    expect(filesIn(cwd)).toEqual({ [name]: 'b\n' });
  });

  test('a terminal is shown UTF-8', async () => {
    const cwd = folderOf({ f: latin1('caf\xe9 old\n') });
    expect(await onTerminal('replace old new f --diff', { cwd })).toContain('+café new');
  });
});

describe('--backup', () => {
  const replace = (cwd: string, ...files: string[]) =>
    xypcre(['replace', 'a', 'x', '-w', '--backup', ...files], { cwd });

  test('keeps the bytes, mode and time of each changed file, and overwrites no backup', async () => {
    const cwd = folderOf({ ...named('a1', 'a2', 'b', 'a3'), 'a2.bak': 'older' });
    symlinkSync('nowhere', join(cwd, 'a3.bak'));
    utimesSync(join(cwd, 'a1'), 1000, 1000);
    const { mode } = statSync(join(cwd, 'a1'));
    const { status, stderr } = await replace(cwd, 'a1', 'a2', 'b', 'a3');
    expect([status, stderr.match(/\S+ exists already/g).sort()]).toEqual([
      2,
      ['a2.bak exists already', 'a3.bak exists already'],
    ]);
    expect(filesIn(cwd)).toEqual({
      ...named('a2', 'b', 'a3'),
      a1: 'x1',
      'a1.bak': 'a1',
      'a2.bak': 'older',
      'a3.bak': 'a link',
    });
    expect(statSync(join(cwd, 'a1.bak'))).toMatchObject({ mode, mtimeMs: 1_000_000 });
  });

  test('leaves the backup of another file of the run alone', async () => {
    const cwd = folderOf({ f: 'xa', 'f.bak': 'aa', 'g.bak': 'a' });
    const { stderr } = await replace(cwd, 'f', './f.bak', 'g.bak');
    expect(stderr).toContain('backups of other files in this run: ./f.bak');
    expect(filesIn(cwd)).toEqual({ f: 'xa', 'f.bak': 'aa', 'g.bak': 'x', 'g.bak.bak': 'a' });
  });

  test('leaves none of a file that could not be replaced, and goes with --write only', async () => {
    const cwd = folderOf(named('a'));
    const env = preloading(`fs.renameSync = () => { throw new Error('refused'); };`);
    expect((await xypcre(['replace', 'a', 'x', 'a', '-w', '--backup'], { cwd, env })).status).toBe(2);
    expect((await xypcre(['replace', 'a', 'x', 'a', '--backup'], { cwd })).stderr).toContain('--write');
    expect(filesIn(cwd)).toEqual(named('a'));
  });
});

test.for([
  ['(?m)\\s+$', '', 'a \r\nb\r\n\r\nc', 'now has LF line ends, where it had only CRLF'],
  ['b\\R', 'b\n', 'a\r\nb\r\n', 'now has mixed line ends, where it had only CRLF'],
  ['\\r\\n', '\n', 'a\r\nb\r\n', ''],
  ['(?m)\\h+$', '', 'a \r\nb\r\n', ''],
])('replacing %s with %j in %j gives the notice %j', async ([pattern, replacement, f, notice]) => {
  const { status, stderr } = await xypcre(['replace', pattern, replacement, 'f', '-w'], {
    cwd: folderOf({ f }),
  });
  expect([status, stderr.replace(/^xypcre: f: |;[^]*/g, '')]).toEqual([0, notice]);
});

test('ASCII that looks like HZ-GB-2312 is ASCII', async () => {
  const cwd = folderOf({ f: '(format t "~{[~a]~}" items)' });
  expect(await xypcre(['replace', '~a', '~s', 'f', '-w'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(bytesOf(cwd)).toBe('(format t "~{[~s]~}" items)');
});

test.for(['match a *', 'replace a b *'])(
  "%s shows a terminal no escape of a file's name, and gives a program the exact name",
  async (args) => {
    const cwd = folderOf({ 'x\x1b]0;title\x07': 'a', y: 'a' });
    const shown = await onTerminal(args, { cwd });
    expect([shown.includes('x\\x1b]0;title\\x07'), shown.includes('\x1b]')]).toEqual([true, false]);
    expect((await shell(`xypcre ${args}`, { cwd })).stdout).toContain('x\x1b]0;title\x07');
  },
);

describe('two commands on one file', () => {
  /** Starts a command that has looked at the file for the last time, and waits to replace it until `go` exists. */
  async function heldAtRename(cwd: string) {
    const signals = folderOf({});
    const env = preloading(`
      const { renameSync } = fs;
      fs.renameSync = (...paths) => {
        fs.writeFileSync(${JSON.stringify(join(signals, 'held'))}, '');
        while (!fs.existsSync(${JSON.stringify(join(signals, 'go'))}));
        renameSync(...paths);
      };`);
    const command = startCli(['replace', 'a', 'A', 'f', '-w'], { cwd, env });
    await waitFor(() => existsSync(join(signals, 'held')));
    return { ...command, release: () => writeFileSync(join(signals, 'go'), '') };
  }

  test('lose no edit without an error', async () => {
    const cwd = folderOf({ f: 'ab' });
    const first = await heldAtRename(cwd);
    const env = preloading(`
      const { lstatSync } = fs;
      fs.lstatSync = (path, ...rest) => (/turn/.test(path) && fs.writeSync(2, 'waiting'), lstatSync(path, ...rest));`);
    const second = startCli(['replace', 'b', 'B', 'f', '-w'], { cwd, env });
    await waitFor(() => second.stderr() || second.child.exitCode !== null);
    first.release();
    expect([await first.done, await second.done, filesIn(cwd)]).toMatchObject([
      { status: 0 },
      { status: 2, stderr: expect.stringContaining('changed by another program') },
      { f: 'Ab' },
    ]);
  });

  test('one that was killed holds up no other for good', async () => {
    const cwd = folderOf({ f: 'ab' });
    (await heldAtRename(cwd)).child.kill('SIGKILL');
    expect((await xypcre(['replace', 'b', 'B', 'f', '-w'], { cwd })).status).toBe(0);
    expect(bytesOf(cwd)).toBe('aB');
  });
});

test('a --write that is stopped says which files it has changed', async () => {
  const cwd = folderOf({ one: 'a!', none: 'b', two: 'a?', hangs: HANG.string, last: 'a!' });
  const { child, done } = startCli(
    ['replace', HANG.pattern, 'x', '-w', 'one', 'none', 'two', 'hangs', 'last'],
    { cwd },
  );
  await waitFor(() => bytesOf(cwd, 'one') === 'x!' && bytesOf(cwd, 'two') === 'x?');
  child.kill('SIGINT');
  expect(await done).toMatchObject({
    status: 130,
    stderr: expect.stringContaining('changed 2 files (one, two); the files after two are as they were'),
  });
  expect(
    (await xypcre(['replace', HANG.pattern, 'x', '-w', 'hangs', '--timeout', '50'], { cwd })).stderr,
  ).toMatch(/no file has been changed\n.*timed out/);
});

test.for(['true', 'stats.isFile()'])(
  'where one number is given if %s, each file is rewritten once',
  async (condition) => {
    const env = preloading(`
    const { statSync } = fs;
    fs.statSync = (...args) => {
      const stats = statSync(...args);
      if (stats && ${condition}) stats.ino = typeof stats.ino === 'bigint' ? 7n : 7;
      return stats;
    };`);
    const cwd = folderOf({ f: 'a', g: 'a', 'd/f': 'a' });
    symlinkSync('f', join(cwd, 'link'));
    const { status } = await xypcre(['replace', 'a', 'aa', '-w', 'f', 'g', 'd/f', './f', 'link', 'd/../g'], {
      cwd,
      env,
    });
    expect([status, filesIn(cwd)]).toEqual([0, { f: 'aa', g: 'aa', 'd/f': 'aa', link: 'a link' }]);
  },
);
