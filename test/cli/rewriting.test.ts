import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FILE_FORMS } from '../support/file-forms.js';
import { childrenOf, HANG, scratchFolder, shell, startCli, xypcre } from '../support/processes.js';
import { waitFor } from '../support/service.js';

function fileWith(content: string | Buffer) {
  const cwd = scratchFolder();
  const path = join(cwd, 'the file');
  writeFileSync(path, content);
  const expectUntouched = () => {
    expect(readFileSync(path).equals(Buffer.from(content))).toBe(true);
    expect(readdirSync(cwd)).toEqual(['the file']);
  };
  return { cwd, path, expectUntouched };
}

test.for(Object.entries(FILE_FORMS))('%s keeps its encoding, BOM, line ends and mode', async ([, encode]) => {
  const text = 'old café\r\nkept €\nold\rlast old';
  for (const [engine, ...flags] of [['native'], ['wasm'], ['native', '--lines']]) {
    const { path } = fileWith(encode(text));
    chmodSync(path, 0o751);
    const result = await xypcre(['replace', 'old', 'né€', path, '--write', ...flags], {
      env: { XYPCRE_ENGINE: engine },
    });
    expect(result).toMatchObject({ status: 0, stdout: '' });
    expect(readFileSync(path)).toEqual(encode(text.replaceAll('old', 'né€')));
    expect(statSync(path).mode & 0o777).toBe(0o751);
  }
});

test.for([
  ['bytes that Windows-1252 lacks', '812061908d', '812062908d', []],
  ['a lone surrogate', 'fffe00d86100', 'fffe00d86200', []],
  ['stray bytes after a UTF-8 BOM', 'efbbbf61ff', 'efbbbf62ff', []],
  ['a second BOM', 'efbbbfefbbbf61', 'efbbbfefbbbf62', []],
  ['Shift JIS', '93fa61', '93fa62', ['--encoding', 'shift_jis']],
  ['a code that has a twin', 'ed4061', 'ed4062', ['--encoding', 'shift_jis']],
  ['UTF-32', 'fffe000061000000', 'fffe000062000000', ['--encoding', 'utf-32le']],
])('%s: every byte that was not replaced is kept', async ([, before, after, flags]) => {
  const { path } = fileWith(Buffer.from(before, 'hex'));
  await xypcre(['replace', 'a', 'b', path, '--write', ...flags]);
  expect(readFileSync(path, 'hex')).toBe(after);
});

test('a symlink is followed, and an unmatched file left untouched', async () => {
  const { cwd, path } = fileWith('a');
  symlinkSync('the file', join(cwd, 'link'));
  await xypcre(['replace', 'a', 'b', 'link', '--write'], { cwd });
  expect([lstatSync(join(cwd, 'link')).isSymbolicLink(), readFileSync(path, 'utf8')]).toEqual([true, 'b']);

  const { ino, mtimeMs } = statSync(path);
  expect((await xypcre(['replace', 'x', 'y', path, '--write'])).status).toBe(1);
  expect(statSync(path)).toMatchObject({ ino, mtimeMs });
});

test.for([[[]], [['--lines']], [['--write']]])(
  '--diff %j changes nothing, and patch applies it',
  async ([flags]) => {
    const text = `\ufeffold\r\n${'kept\r\n'.repeat(10)}é old`;
    const { cwd, path, expectUntouched } = fileWith(text);
    const { stdout } = await xypcre(['replace', 'old', 'new', 'the file', '--diff', ...flags], { cwd });
    expectUntouched();
    expect(stdout).toContain('@@ -9,4 +9,4 @@\n kept\r\n kept\r\n kept\r\n-é old\n');
    await shell('patch --binary -p0', { cwd, input: stdout });
    expect(readFileSync(path, 'utf8')).toBe(text.replaceAll('old', 'new'));
  },
);

test.for([
  [
    'a replacement that Windows-1252 cannot hold',
    'e961',
    [],
    '"Ж" (U+0416) cannot be written in Windows-1252',
  ],
  ['one that Latin-2 cannot', 'e961', ['--encoding', 'latin2'], '"Ж" (U+0416) cannot be written in latin2'],
  ['a binary file', '00000161', [], 'binary'],
])('%s leaves the original whole', async ([, hex, flags, message]) => {
  const { path, expectUntouched } = fileWith(Buffer.from(hex, 'hex'));
  const result = await xypcre(['replace', 'a', 'Ж', path, '--write', ...flags]);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expectUntouched();
});

test('a disk that takes no more leaves the original whole', async () => {
  const { cwd, expectUntouched } = fileWith('a'.repeat(6000));
  const result = await shell("ulimit -f 8; xypcre replace a bb 'the file' --write", { cwd });
  expect(result).toMatchObject({ status: 2, stderr: 'xypcre: the file: file too large\n' });
  expectUntouched();
});

test.for(['command', 'worker'])(
  'a kill of the %s leaves the original whole, and no litter',
  async (victim) => {
    const { cwd, path, expectUntouched } = fileWith(`a!${'b'.repeat(300_000)}a!${HANG.string}`);
    const { child, done } = startCli(['replace', HANG.pattern, 'x', path, '--write']);
    await waitFor(() => readdirSync(cwd).length === 2);
    if (victim === 'command') child.kill('SIGINT');
    else process.kill(childrenOf(child.pid)[0], 'SIGKILL');
    expect((await done).status).toBe(victim === 'command' ? 130 : 2);
    expectUntouched();
  },
);
