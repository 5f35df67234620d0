import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FILE_FORMS } from '../support/file-forms.js';
import { ENGINES, folderOf, shell, xypcre } from '../support/processes.js';

const SEE_DIAGNOSE = 'xypcre: hint: "xypcre diagnose PATTERN FILE" shows why\n';

describe.for(Object.entries(FILE_FORMS))('%s', ([form, encode]) => {
  const texts = ['\n', '\r\n', '\r'].flatMap((end) => [`café${end}5 €`, `café${end}5 €${end}`]);
  const files = Object.fromEntries(texts.map((text, index) => [`${index}.txt`, encode(text)]));
  const notices = (stderr: string) => stderr.match(/read as Windows-1252/g)?.length ?? 0;
  const expectedNotices = Number(form === 'Windows-1252');

  test.for([['(?m)^.+$'], ['^.+$', '--lines']])(
    'gives the same matches with any line ends: %s %s',
    async (args) => {
      for (const engine of ENGINES) {
        const options = { cwd: folderOf(files), env: { XYPCRE_ENGINE: engine } };
        const { stdout, stderr } = await xypcre(
          ['match', ...args, '--no-filename', ...Object.keys(files)],
          options,
        );
        expect([stdout, notices(stderr)]).toEqual([
          'café\n5 €\n'.repeat(texts.length),
          expectedNotices * texts.length,
        ]);
      }
      const { stdout, stderr } = await xypcre(['match', ...args], { input: files['2.txt'] });
      expect([stdout, notices(stderr)]).toEqual(['café\n5 €\n', expectedNotices]);
    },
  );

  test('is read whole across the edges of chunks', async () => {
    const text = 'é€ x\r\n'.repeat(60_000);
    for (const flags of [[], ['--lines']]) {
      const { stdout } = await xypcre(['replace', 'x', 'y', ...flags], { input: encode(text) });
      expect(stdout === text.replaceAll('x', 'y')).toBe(true);
    }
  });
});

test.for(ENGINES)('on %s, several large files are each read whole', async (engine) => {
  const large = (last: string) => `${'é😀 filler\n'.repeat(100_000)}${last}`;
  const cwd = folderOf({ a: large('#1'), b: `\ufeff${large('#2')}`, c: FILE_FORMS['UTF-16BE'](large('#3')) });
  const { stdout } = await xypcre(['match', '#\\d', 'a', 'b', 'c'], { cwd, env: { XYPCRE_ENGINE: engine } });
  expect(stdout).toBe('a:#1\nb:#2\nc:#3\n');
});

test('--encoding names another, and bytes that do not fit it are an error', async () => {
  const input = Buffer.from('93fa967b0a', 'hex');
  expect((await xypcre(['match', '.+', '--encoding', 'shift_jis'], { input })).stdout).toBe('日本\n');
  expect(await xypcre(['match', '.+', '--encoding', 'utf-8'], { input })).toMatchObject({
    status: 2,
    stderr: 'xypcre: (standard input): is not valid UTF-8\n',
  });
  expect((await xypcre(['match', 'a\\0b', '--encoding', 'utf-8'], { input: 'a\0b' })).stdout).toBe('a\0b\n');
});

test('a bad file gets a message, and does not stop the rest', async () => {
  const cwd = folderOf({
    'a.txt': 'x1',
    'b.bin': Buffer.from([0, 0, 1, 2]),
    'slow.txt': `${'a'.repeat(40)}!`,
    'z.txt': 'x2',
  });
  mkdirSync(join(cwd, 'folder'));
  expect(
    await xypcre(['match', '\\d|^(a+)+$', 'a.txt', 'b.bin', 'folder', 'gone\x1b', 'slow.txt', 'z.txt'], {
      cwd,
    }),
  ).toEqual({
    status: 2,
    stdout: 'a.txt:1\nz.txt:2\n',
    stderr: [
      'xypcre: b.bin: is a binary file (it holds NUL bytes)\n',
      'xypcre: folder: is a folder; -r takes in the files in it\n',
      'xypcre: gone\\x1b: no such file or directory\n',
      'xypcre: slow.txt: PCRE2 gave up: match limit exceeded\n',
      SEE_DIAGNOSE,
    ].join(''),
  });
});

test.for([
  [['match', '\\d', '--json'], '{"file":"a","result":["1"]}\n{"file":"b","result":["2"]}\n'],
  [['match', '\\d', '--null'], 'a\x001\0b\x002\0'],
  [['match', '\\d', '--format', '2'], 'a:1|1\nb:1|2\n'],
  [['replace', 'x', 'y'], '==> a <==\ny1\n\n==> b <==\ny2\n'],
  [['replace', 'x', 'y', '--lines'], 'a:y1\nb:y2\n'],
])('with several files, %j says where each result came from', async ([args, stdout]) => {
  expect((await xypcre([...args, 'a', 'b'], { cwd: folderOf({ a: 'x1\n', b: 'x2' }) })).stdout).toBe(stdout);
});

test('an engine failure in a stream names its line', async () => {
  expect(await xypcre(['match', '^(a+)+$', '--lines'], { input: `a\n${'a'.repeat(40)}!\n` })).toEqual({
    status: 2,
    stdout: 'a\n',
    stderr: `xypcre: (standard input): line 2: PCRE2 gave up: match limit exceeded\n${SEE_DIAGNOSE}`,
  });
});

test('--lines --null takes names from find -print0', async () => {
  const cwd = folderOf({ 'two\nlines.txt': '', 'b.txt': '' });
  const script = "find . -type f -print0 | sort -z | xypcre replace '\\.txt$' .md --lines --null";
  expect((await shell(script, { cwd })).stdout).toBe('./b.md\0./two\nlines.md\0');
});

test('--lines takes more input than its heap could hold', async () => {
  const script = `{ yes "$(printf %0999d 0)" | head -c 200000000; echo end; } | xypcre match end --lines`;
  expect((await shell(script, { env: { NODE_OPTIONS: '--max-old-space-size=32' } })).stdout).toBe('end\n');
});

test('a long run shows progress on a terminal, and clears it', async () => {
  const cwd = folderOf({ slow: `${'a'.repeat(1e6)}.!` });
  const script = `SHELL=bash script -qec "'$0' '${process.cwd()}/dist/xypcre.cjs' match 'a(?=\\w*+[!?])' slow --timeout 2500" /dev/null`;
  const { stdout } = await shell(script, { cwd, input: null });
  expect(stdout).toMatch(/\[-+\] 0% of 1\.0 MiB, \d s/);
  expect(stdout).toContain('s\r\x1b[Kxypcre: the job timed out');
});
