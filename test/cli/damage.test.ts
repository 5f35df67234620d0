import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  cpSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { latin1 } from '../support/file-forms.js';
import {
  childrenOf,
  filesIn,
  folderOf,
  onTerminal,
  scratchFolder,
  shell,
  startCli,
  xypcre,
} from '../support/processes.js';
import { waitFor } from '../support/service.js';

async function rewrite(content: Buffer, ...args: string[]) {
  const cwd = folderOf({ f: content });
  return {
    ...(await xypcre(['replace', ...args, 'f', '-w'], { cwd })),
    content: readFileSync(join(cwd, 'f'), 'latin1'),
  };
}

test.for([
  ['voil\xc3\xa0 x \xe2\x82', ['\\h+', '_'], 'voil\xc3\xa0_x_\xe2\x82', 'a few bytes'],
  ['caf\xc3\xa9 20\xb0 TODO\n', ['TODO', 'été'], 'caf\xc3\xa9 20\xb0 \xc3\xa9t\xc3\xa9\n', 'a few bytes'],
  ['\xc3\xa9 \xb0', ['(é) (\\x{fffd})', '$2$1'], '\xb0\xc3\xa9', 'a few bytes'],
  ['9\xa1\xc117 old\n', ['old', 'new', '--encoding', 'euc-jp'], '9\xa1\xc117 new\n', ''],
  ['\xcf\xf0\xe8\xe2\xe5\xf2 old', ['old', 'new'], '\xcf\xf0\xe8\xe2\xe5\xf2 new', '--encoding'],
  ['don\x92t s\xe9rie', ['[tr]', 'X'], 'don\x92X s\xe9Xie', 'Windows-1252'],
  ['\x1b$B$3$e\x1b(B old', ['old', 'new'], '\x1b$B$3$e\x1b(B new', 'ISO-2022'],
])('%j with %j becomes %j', async ([before, args, content, notice]) => {
  for (const flags of [[], ['--lines']])
    expect(await rewrite(latin1(before), ...args, ...flags)).toMatchObject({
      status: 0,
      content,
      stderr: expect.stringContaining(notice),
    });
});

test.for([
  ['Shift JIS', '\x95\x5c\x8e\xa6 C:\\dir\n', ['\\\\', '/']],
  ['Johab', '\x88\x65\xb7\x65 \xd0\x65\x8b\x69\xb7\x61 e', ['e', 'EE']],
  ['ISO-2022-JP', '\x1b$B$3$e\x1b(B e', ['e', 'EE']],
  ['Windows-1250 or 1252', 'p\xf8\xedli\x9a old', ['old', 'à']],
])('in text that may be %s, a replacement that would differ is refused', async ([, content, args]) => {
  expect(await rewrite(latin1(content), ...args)).toMatchObject({
    status: 2,
    content,
    stderr: expect.stringMatching(/may be .* --encoding/),
  });
});

test.for([
  ['Windows-1251', 'Это простой текст на русском языке, и его нужно прочитать правильно.'],
  ['GB18030', '这是一个用中文写的简单文本，我们需要正确地读出它的内容。'],
  ['EUC-KR', '이것은 한국어로 쓴 간단한 문서이며 올바르게 읽어야 합니다.'],
  ['Shift_JIS', 'これは日本語で書かれた文章で、正しく表示する必要があります。'],
  ['Big5', '這是一個用中文寫的簡單文字，我們需要正確地讀出許多功能。'],
])('%s is read rightly, with a notice that names it', async ([encoding, text]) => {
  expect(await xypcre(['match', '.+'], { input: iconv.encode(text, encoding) })).toEqual({
    status: 0,
    stdout: `${text}\n`,
    stderr: `xypcre: (standard input): is not valid UTF-8, and was read as ${encoding}; --encoding names another encoding\n`,
  });
});

test('text with a stray byte is searched as UTF-8, and one with a NUL is not taken for UTF-16', async () => {
  expect((await xypcre(['match', 'café'], { input: latin1('caf\xc3\xa9 20\xb0') })).stdout).toBe('café\n');
  for (const text of ['start ok\nname=x\0\nerror 42\n', 'd\xe9but ok\nname=x\0\nerror 42\n'])
    expect(await xypcre(['match', 'error'], { input: latin1(text) })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('binary'),
    });
});

test.for([
  ['caf\xe9.txt\0', ['--lines', '--null', '--keep-encoding'], 'caf\xe9.md\0'],
  ['\xff\xfet\0x\0t\0\xe9\0', ['--keep-encoding'], '\xff\xfem\0d\0\xe9\0'],
  ['\xc3\xa9 \xb0 txt', [], '\xc3\xa9 \xb0 md'],
])('%j with %j is printed as %j', async ([input, flags, output]) => {
  const { done, bytes } = startCli(['replace', 'txt', 'md', ...flags], { input: latin1(input) });
  expect([(await done).status, bytes().toString('latin1')]).toEqual([0, output]);
});

test('a file is rewritten once however it is named, and a hard link is not lost without a word', async () => {
  const cwd = folderOf({ f: 'v1', h: 'v2' });
  symlinkSync('f', join(cwd, 'l'));
  linkSync(join(cwd, 'h'), join(cwd, 'twin'));
  const { stderr } = await xypcre(['replace', 'v', 'vv', 'f', 'l', './f', 'h', join(cwd, 'h'), '-w'], {
    cwd,
  });
  expect([filesIn(cwd), stderr]).toEqual([
    { f: 'vv1', l: 'a link', h: 'vv2', twin: 'v2' },
    expect.stringMatching(/^xypcre: h: .*1 other hard link.*\n$/),
  ]);
});

test('a file that may not be written is refused, and so is one that would change its owner', async () => {
  const isRoot = process.getuid() === 0;
  const files = { locked: 'old', ...(isRoot && { others: 'old' }) };
  const [cwd, copy] = [folderOf(files), scratchFolder()];
  chmodSync(join(cwd, 'locked'), 0o444);
  // Root may do anything, so the command runs as nobody, from a copy that nobody can read.
  const nobody = isRoot ? { uid: 65_534, gid: 65_534 } : {};
  cpSync('dist', copy, { recursive: true });
  // Node is copied only if it must be, because one that loads libraries from beside itself does not run elsewhere.
  const node =
    spawnSync(process.execPath, ['--version'], nobody).status === 0 ? process.execPath : join(copy, 'node');
  if (node !== process.execPath) cpSync(process.execPath, node);
  for (const folder of [cwd, copy]) chmodSync(folder, 0o777);
  if (isRoot) chownSync(join(cwd, 'locked'), nobody.uid, nobody.gid);
  if (isRoot) chmodSync(join(cwd, 'others'), 0o666);

  const rewrite = (...args: string[]) =>
    spawnSync(node, [join(copy, 'xypcre.cjs'), 'replace', 'old', 'new', '-w', ...args], {
      cwd,
      env: { XYPCRE_HOME: copy },
      encoding: 'utf8',
      ...nobody,
    });
  const { status, stderr } = rewrite(...Object.keys(files));
  expect([status, filesIn(cwd)]).toEqual([2, files]);
  expect(stderr).toMatch(
    isRoot ? /locked: may not be written.*\n.*others: belongs to another user/ : /may not be written/,
  );

  // In a tree, the rest go on.
  mkdirSync(join(cwd, 'closed'), 0);
  writeFileSync(join(cwd, 'own'), 'old');
  if (isRoot) chownSync(join(cwd, 'own'), nobody.uid, nobody.gid);
  const inTree = rewrite('-r');
  chmodSync(join(cwd, 'closed'), 0o700);
  expect([inTree.status, filesIn(cwd)]).toEqual([2, { ...files, own: 'new', 'closed/': '' }]);
  expect(inTree.stderr).toMatch(/closed\/: permission denied\n.*locked: may not[^]*1 replacement in 1 file/);
});

test('a name that is not UTF-8 gets a message that says so', async () => {
  const { stderr } = await shell("echo old >$'caf\\xe9.txt'; xypcre replace old new caf*.txt -w; rm caf*", {
    cwd: scratchFolder(),
  });
  expect(stderr).toContain('its name is not valid UTF-8');
});

/** Takes a moment for each line, and prints or writes as it goes. */
const SLOW = {
  pattern: 'a(?=\\w*+[!?])',
  text: `a!${'b'.repeat(300_000)}\n${`${'a'.repeat(8000)}.\n`.repeat(120)}!`,
};

test('a file that changes during --write is left as the other program has it', async () => {
  const cwd = folderOf({ f: SLOW.text });
  const { child, done } = startCli(['replace', SLOW.pattern, 'x', 'f', '-w'], { cwd });
  await waitFor(() => readdirSync(cwd).length === 2);
  const [worker] = childrenOf(child.pid);
  process.kill(worker, 'SIGSTOP');
  writeFileSync(join(cwd, 'f'), 'more', { flag: 'a' });
  process.kill(worker, 'SIGCONT');
  expect(await done).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('was changed by another program'),
  });
  expect([readdirSync(cwd), statSync(join(cwd, 'f')).size]).toEqual([['f'], SLOW.text.length + 4]);
});

test.runIf(process.platform === 'linux')(
  'a log that is cut short during a search is named, and the rest are searched',
  async () => {
    const cwd = folderOf({ 'app.log': 'quick\n'.repeat(4e6), 'other.log': 'quick' });
    const { child, done } = startCli(['match', 'quick', 'app.log', 'other.log'], {
      cwd,
      env: { XYPCRE_ENGINE: 'native' },
    });
    // With nobody reading, the search cannot get far.
    await once(child.stdout, 'data');
    truncateSync(join(cwd, 'app.log'));
    const { status, stdout, stderr } = await done;
    expect([status, stdout.slice(-17), stderr]).toEqual([
      2,
      '\nother.log:quick\n',
      'xypcre: app.log: was cut short by another program while it was being read\n',
    ]);
  },
);

test('a terminal is told how much was replaced', async () => {
  expect(await onTerminal('replace a b x y z -w', { cwd: folderOf({ x: 'aa', y: 'a', z: '' }) })).toBe(
    'xypcre: made 3 replacements in 2 files\r\n',
  );
});

test('many files are all rewritten', async () => {
  const names = Array.from({ length: 300 }, (_, index) => `f${index}`);
  const cwd = folderOf(Object.fromEntries(names.map((name) => [name, `old ${name}`])));
  expect((await xypcre(['replace', 'old', 'new', '-w', ...names], { cwd })).status).toBe(0);
  expect(filesIn(cwd)).toEqual(Object.fromEntries(names.map((name) => [name, `new ${name}`])));
});
