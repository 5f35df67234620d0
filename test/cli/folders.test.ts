import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testWith } from '../support/hosts.js';
import { filesIn, folderOf, HANG, onTerminal, shell, startCli, xypcre } from '../support/processes.js';
import { startService } from '../support/service.js';

const TREE = {
  '.git/config': 'old',
  '.gitignore': 'build/\n*.log\n',
  '.env': 'old',
  'b.txt': 'x\r\nold old\r\n',
  'a/z.md': 'old',
  'a/deep/y.txt': 'none',
  'build/out.txt': 'old',
  'run.log': 'old',
  'picture.png': '\0old',
  'late.pdf': `old${' '.repeat(100_000)}\0`,
};
const inTree = (args: string, files = TREE) => xypcre(args.split(' '), { cwd: folderOf(files) });
const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');

test.for([
  ['match -r old', ['a/z.md:old', 'b.txt:old', 'b.txt:old']],
  ['match -rn old .', ['./a/z.md:1:old', './b.txt:2:old', './b.txt:2:old']],
  ['capture -rn --lines o(l) b.txt build/', ['b.txt:2:l', 'b.txt:2:l', 'build/out.txt:1:l']],
  ['match -rc old --all', ['.env:1', 'a/z.md:1', 'b.txt:2', 'build/out.txt:1', 'run.log:1']],
  ['test -r old --files-with-matches', ['a/z.md', 'b.txt']],
  ['split -rc old --json', ['{"file":"a/z.md","result":1}', '{"file":"b.txt","result":2}']],
  ['replace -rc old new -m 1', ['a/z.md:1', 'b.txt:1']],
  ['match -c old b.txt', ['2']],
  ['match -n x\\R\\Kold|$ b.txt --index 1', ['2:old']],
  ['match -rc old --encoding latin1', ['a/z.md:1', 'b.txt:2']],
  ['match -rc . --include *.txt', ['a/deep/y.txt:4', 'b.txt:8']],
  ['match -rc . --include a/**/*.{md,txt} --exclude y.*', ['a/z.md:3']],
  ['match -rc . --exclude a', ['b.txt:8']],
  ['match -rc . --exclude * --include *.md', ['a/z.md:3']],
  ['match -rc . --include ./*.txt', ['b.txt:8']],
  ['match -rc . --include *.txt --exclude a --include *.md', ['b.txt:8']],
  ['match -rc old run.log a --include *.txt', ['run.log:1']],
  ['rename -r ^ _ a --include *.txt', ['a/deep/y.txt -> _y.txt']],
  ['rename -r ^ _ a --exclude deep', ['a -> _a', 'a/z.md -> _z.md']],
])('%s', async ([args, printed]) => {
  expect(await inTree(args)).toEqual({ status: 0, stdout: lines(...printed), stderr: '' });
});

test.for([
  ['match -c nowhere b.txt', 1, /^$/, '0\n'],
  ['match -r nowhere', 1, /passed over 4 hidden or ignored items, which --all takes in, and 2 binary files/],
  ['match old a', 2, /a: is a folder; -r /],
  ['replace old new a -w', 2, /a: is a folder; -r /],
  ['match old --include *.md', 2, /--include goes with --recursive/],
  ['match -r nowhere b.txt', 1, /--include "\*.txt"/],
  ['rename -r nowhere x b.txt', 1, /--include "\*.txt"/],
  ['match -rc old --exclude a --include *.md', 0, /put --include first/, 'b.txt:2\n'],
  ['replace -r old new -w --exclude a --include *.md', 2, /put --include first/],
  ['replace -r old new -w --exclude a,b', 2, /write "\{a,b\}" for a list/],
  ['replace -rc old new -w', 2, /--count cannot go with --write/],
])('%s says what to do', async ([args, status, message, stdout = '']) => {
  expect(await inTree(args)).toEqual({ status, stdout, stderr: expect.stringMatching(message) });
});

test.for(['', '--lines'])('replace -r %s prints a diff that does what --write does', async (flag) => {
  const [patched, written] = [folderOf(TREE), folderOf(TREE)];
  await shell(`xypcre replace -r old new ${flag} | patch --binary -p0`, { cwd: patched });
  const { stderr } = await shell(`xypcre replace -r old new ${flag} -w . a`, { cwd: written });
  const expected = { ...TREE, 'a/z.md': 'new', 'b.txt': 'x\r\nnew new\r\n' };
  expect([stderr, filesIn(patched), filesIn(written)]).toEqual([
    'xypcre: made 3 replacements in 2 files\n',
    expected,
    expected,
  ]);
});

test.for(['a', '.', '. a', 'a b.txt', 'b.txt a', 'b.txt'])(
  'replace -r -w is refused if a dropped replacement leaves "%s"',
  async (rest) => {
    const cwd = folderOf(TREE);
    const { status, stderr } = await shell(`xypcre replace -r none -w ${rest}`, { cwd });
    expect([status, stderr, filesIn(cwd)]).toEqual([2, expect.stringContaining('--with='), TREE]);
  },
);

test('-r follows no link, opens no pipe, and takes a file called - for a file', async () => {
  const cwd = folderOf({ '-': 'old', 'real/f': 'old' });
  symlinkSync('real', join(cwd, 'link'));
  symlinkSync('..', join(cwd, 'real/loop'));
  execFileSync('mkfifo', [join(cwd, 'pipe')]);
  expect((await shell('xypcre match -r old; xypcre match -r old link', { cwd })).stdout).toBe(
    lines('./-:old', 'real/f:old', 'link/f:old'),
  );
});

test('a glob does not see the folders above the search, unless it is a full path', async () => {
  const root = folderOf({ 'build/app/main.c': 'old', 'build/app/build/out.c': 'old' });
  const { stdout } = await xypcre(['match', '-rc', 'old', '--exclude', 'build/**', join(root, 'build/app')]);
  expect(stdout).toBe(lines(`${join(root, 'build/app/main.c')}:1`));
  const byFullPath = await xypcre(['match', '-rc', 'old', '--exclude', join(root, 'build/app/build')], {
    cwd: root,
  });
  expect(byFullPath.stdout).toBe(lines('build/app/main.c:1'));
});

test('-r passes over the file that its output goes to, and --write over earlier backups', async () => {
  const cwd = folderOf({ a: 'old', 'a.bak': 'old', out: 'old\n' });
  await shell('xypcre match -r old >> out; xypcre replace -r old new -w --exclude out', { cwd });
  expect(filesIn(cwd)).toEqual({ a: 'new', 'a.bak': 'old', out: lines('old', 'a:old', 'a.bak:old') });
});

test('a long rewrite of a tree shows its progress, and can be killed in the monitor', async () => {
  const service = await startService();
  const cwd = folderOf({ 'a/1': 'aa!', 'b/2': HANG.string, 'c/3': 'aa!' });
  const options = { cwd, home: service.home };
  const run = startCli(['replace', '-r', HANG.pattern, 'x', '-w'], options);
  await expect.poll(() => readFileSync(join(cwd, 'a/1'), 'utf8')).toBe('xx!');
  await service.call('jobs.kill', [(await service.runningJobs())[0].id]);
  expect(await run.done).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('changed 1 file (a/1)'),
  });
  expect(filesIn(cwd)).toEqual({ 'a/1': 'xx!', 'b/2': HANG.string, 'c/3': 'aa!' });
  expect(await onTerminal(`test -r '${HANG.pattern}' --timeout 2000 b`, options)).toMatch(/% of 1.0 MiB/);
});

const name = fc.constantFrom('a', 'b', 'B', 'ab', 'a.log', 'b.txt', '.h', 'a b', '[a]', 'éa', '#c', '!d');
const glob = fc.constantFrom(
  'a',
  'b',
  'a*',
  '*.log',
  '*',
  '**',
  '?',
  '[ab]',
  '.h',
  'a b',
  '\\[a\\]',
  'éa',
  '\\#c',
  '#c',
  '\\!d',
  '*.*',
);
const rule = fc
  .tuple(
    fc.constantFrom('', '', '!'),
    fc.constantFrom('', '', '/'),
    fc.array(glob, { minLength: 1, maxLength: 3, size: 'xsmall' }),
    fc.constantFrom('', '', '/'),
  )
  .map(([negation, root, parts, folder]) => negation + root + parts.join('/') + folder);
const content = fc.constantFrom('old\n', 'x\nold old\nx', 'none', 'old\0', 'x\r\nold\r\n');
const folderAt = (depth: number) =>
  fc.record({
    rules: fc.array(rule, { maxLength: 3 }),
    isRepository: fc.constantFrom(
      depth === 0,
      depth === 0,
      depth === 0,
      depth === 0,
      depth === 0,
      depth !== 0,
    ),
    entries: fc.dictionary(
      name,
      fc.oneof(content, fc.constant(null), ...(depth < 3 ? [folderAt(depth + 1), folderAt(depth + 1)] : [])),
      { minKeys: 1, maxKeys: 4 },
    ),
  });

/** Adds a generated folder to `files`, and its links and subfolders to the lists. */
function lay({ rules, isRepository, entries }, prefix: string, made) {
  made.folders.push(prefix);
  if (rules.length > 0) made.files[`${prefix}.gitignore`] = rules.join('\n');
  if (isRepository) made.files[`${prefix}.git/`] = '';
  made.files[prefix] = '';
  for (const [entry, value] of Object.entries(entries)) {
    if (value === null) made.links.push(prefix + entry);
    else if (typeof value === 'string') made.files[prefix + entry] = value;
    else lay(value, `${prefix}${entry}/`, made);
  }
}

testWith('rg')('on generated trees, -r finds the files and lines that ripgrep finds', async () => {
  const made = { files: { target: 'old' }, links: [], folders: [] };
  fc.sample(folderAt(0), 400).forEach((tree, index) => lay(tree, `${index}/`, made));
  const cwd = folderOf(made.files);
  made.links.forEach((path, index) => symlinkSync(index % 2 ? cwd : join(cwd, 'target'), join(cwd, path)));

  const compare = async (ours: string, theirs: string, from = '') => {
    const sorted = async (command: string) =>
      (await shell(`cd '${from}' && ${command}`, { cwd })).stdout.split('\n').sort();
    const expected = await sorted(`rg --no-config --no-ignore-global -nHo old ${theirs} .`);
    expect(await sorted(`xypcre match -rn old ${ours} .`)).toEqual(expected);
    return expected.length;
  };
  const [usual, all] = [await compare('', ''), await compare('--all', '--hidden --no-ignore')];
  expect([usual > 500, all > 1.3 * usual]).toEqual([true, true]);
  // From inside a repository, the rules above still count.
  for (const folder of made.folders.filter((path) => /^\d+\/[ab]\/$/.test(path)).slice(0, 12))
    await compare('', '', folder);
});
