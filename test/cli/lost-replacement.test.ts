import { expect, test } from 'vitest';
import { filesIn, folderOf, xypcre } from '../support/processes.js';

/** PowerShell drops an empty argument, so the first file takes the place of an empty replacement. */

const NOTES = { 'one.md': 'a TODO\n', 'two.md': 'b TODO\n' };
const NAMES = { 'a copy.md': '1', 'b copy.md': '2' };

test.for([
  ['replace', NOTES, [' TODO', 'one.md', 'two.md']],
  ['replace', NOTES, ['--lines', ' TODO$', 'one.md', 'two.md']],
  ['replace', NOTES, [' TODO', '--with', 'one.md', 'two.md']],
  ['replace', { ...NOTES, 'one.md': `${'x\n'.repeat(500_000)} TODO` }, [' TODO', 'one.md', 'two.md']],
  ['replace', { ...NOTES, 'one.md': Buffer.from('\ufeff TODO', 'utf16le') }, [' TODO', 'one.md', 'two.md']],
  ['rename', NAMES, [' copy', 'a copy.md', 'b copy.md']],
  ['rename', { 'a copy/': '', 'b copy/': '' }, [' copy', 'a copy', 'b copy']],
  ['rename', NAMES, ['--stem', ' copy$', 'a copy.md', 'b copy.md']],
])(
  '%s --write refuses a replacement that names a file which the pattern matches (%#)',
  async ([command, files, args]) => {
    const cwd = folderOf(files);
    const before = filesIn(cwd);
    const { status, stderr } = await xypcre([command, '-w', ...args], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/nothing has been changed.*--with=/)]);
    expect(filesIn(cwd)).toEqual(before);
  },
);

test.for([
  [['replace', ' TODO', '--with=', 'one.md', 'two.md'], NOTES, { 'one.md': 'a\n', 'two.md': 'b\n' }],
  [['replace', 'TODO', '--with=one.md', 'two.md'], NOTES, { ...NOTES, 'two.md': 'b one.md\n' }],
  [['replace', '^b', 'one.md', 'two.md'], NOTES, { ...NOTES, 'two.md': 'one.md TODO\n' }],
  [['replace', '(T)ODO', '--with=-$1', 'one.md'], NOTES, { ...NOTES, 'one.md': 'a -T\n' }],
  [['rename', '\\d+', '2024', '2023.md'], { '2023.md': '1', '2024/': '' }, { '2024.md': '1', '2024/': '' }],
  [['rename', '\\W', '.', 'a copy.md'], NAMES, { 'a.copy.md': '1', 'b copy.md': '2' }],
  [['rename', ' copy', '--with=', 'a copy.md', 'b copy.md'], NAMES, { 'a.md': '1', 'b.md': '2' }],
])('%j is written', async ([args, files, after]) => {
  const cwd = folderOf(files);
  expect([(await xypcre([...args, '-w'], { cwd })).status, filesIn(cwd)]).toEqual([0, after]);
});

test('an option is not taken for the replacement of a --with whose own was dropped', async () => {
  const cwd = folderOf(NOTES);
  const { status, stderr } = await xypcre(['replace', ' TODO', '--with', '-w', 'one.md'], { cwd });
  expect([status, stderr, filesIn(cwd)]).toEqual([
    2,
    expect.stringContaining('--with= for an empty one'),
    NOTES,
  ]);
});

test('a folder in the place of the replacement of rename -r gets the hint', async () => {
  const cwd = folderOf({ 'top/x 1': '', 'next/y 1': '' });
  expect((await xypcre(['rename', '-r', ' 1', 'top', 'next'], { cwd })).stderr).toContain('--with=');
});
