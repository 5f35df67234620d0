import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, folderOf, named, scratchFolder, xypcre } from '../support/processes.js';

/** The first file was last changed on 2024-05-01 at 23:30 UTC, and each other a day after the one before. */
function tree(...names: string[]) {
  const options = { cwd: folderOf(named(...names)), home: scratchFolder(), env: { TZ: 'UTC' } };
  names.forEach((name, day) =>
    utimesSync(join(options.cwd, name), 0, new Date(Date.UTC(2024, 4, 1 + day, 23, 30))),
  );
  return options;
}

test.for<[string, string[], Record<string, string>]>([
  [
    'the folder, the date and a count by date',
    ['--stem', '.+', '${#folder} ${#date:YYYYMMDD} ${#}', '--sort', 'date', '--pad', '2'],
    { 'Rome/x.jpg': 'Rome/Rome 20240501 01.jpg', 'Rome/a.jpg': 'Rome/Rome 20240502 02.jpg' },
  ],
  ['a count in natural order', ['.+', 'n${#}', '--sort', 'name'], { a10: 'n2', a2: 'n1' }],
  [
    'one count for two fields',
    ['--stem', '.+', '${#} - photo ${#}'],
    { 'a.jpg': '1 - photo 1.jpg', 'b.jpg': '2 - photo 2.jpg' },
  ],
  ['one count for two matches', ['x', '${#}'], { 'ax-x': 'a1-1', 'bx-x': 'b2-2' }],
  [
    'a film with its subtitles, and a photo with its sidecar',
    ['^[^.]+', '${#}', '--keep-pairs'],
    { 'a.jpg': '1.jpg', 'a.jpg.xmp': '1.jpg.xmp', 'film.mkv': '2.mkv', 'film.en.srt': '2.en.srt' },
  ],
  [
    'versions, which are no pair',
    ['^', '${#} ', '--keep-pairs'],
    { 'v1.2.jpg': '1 v1.2.jpg', 'v1.3.jpg': '2 v1.3.jpg' },
  ],
  ['plain text in a date', ['^', '${#date:DD at hh} '], { a: '01 at 23 a' }],
  ['a count as given', ['.+', 'n${#}', '--sort', 'given'], { c: 'n1', a: 'n2', b: 'n3' }],
  ['a count for each folder', ['.+', '${#}', '--per-folder'], { 'a/x': 'a/1', 'b/x': 'b/1', 'a/y': 'a/2' }],
  [
    "pairs, with the first one's date",
    ['--stem', '.+', '${#} ${#date:DD}', '--keep-pairs', '--sort', 'date'],
    { 'b.xmp': '1 01.xmp', 'a.jpg': '2 02.jpg', 'b.jpg': '1 01.jpg', 'in/b.jpg': 'in/3 04.jpg' },
  ],
  [
    'a pair of which one is not matched',
    ['^.+(?=\\.jpg)', '${#date:DD} ${#}', '--keep-pairs', '--sort', 'date'],
    { 'b.xmp': 'b.xmp', 'b.jpg': '02 1.jpg' },
  ],
  ['a number', ['--stem', '\\d+', '${#number}', '--pad', '3', '--add', '10'], { 'ep 7.mp4': 'ep 017.mp4' }],
  ['a number less its zeros', ['\\d+', '${#number}'], { a007: 'a7' }],
  [
    'a long number',
    ['\\d+', '${#number}', '--add', '1'],
    { a99999999999999999999: 'a100000000000000000000' },
  ],
  ['numbers that move down a chain', ['\\d', '${#number}', '--add=-1'], { p2: 'p1', p3: 'p2' }],
  [
    'the numbers of groups',
    ['s(\\d+)e(?<ep>\\d+)', 'S${#number:1}E${#number:ep}', '--pad', '2'],
    { s1e2: 'S01E02' },
  ],
  ['a folder whose name stays text', ['(x)', '${#folder}-$1'], { '$1 \\U/x': '$1 \\U/$1 \\U-x' }],
  [
    'the same in extended mode',
    ['(x)', '${#folder}-$1', '--mode', 'extended'],
    { '$1 \\U ${#}/x': '$1 \\U ${#}/$1 \\U ${#}-x' },
  ],
])('%s is applied and undone', async ([, args, names], { skip }) => {
  const before = Object.keys(names);
  skip(process.platform === 'win32' && before.join().includes('\\'), 'Windows has no such name');
  const options = tree(...before);
  expect(await xypcre(['rename', ...args, ...before, '-w'], options)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(filesIn(options.cwd)).toEqual(Object.fromEntries(before.map((name) => [names[name], name])));
  await xypcre(['undo'], options);
  expect(filesIn(options.cwd)).toEqual(named(...before));
});

test.for([
  ['files', ['a/a/a -> b']],
  ['folders', ['a -> b', 'a/a -> b']],
])('--only %s leaves the other kind alone', async ([kind, lines]) => {
  const { stdout } = await xypcre(['rename', 'a', 'b', '-r', 'a', '--only', kind], tree('a/a/a'));
  expect(stdout.replaceAll('\\', '/').trim().split('\n').sort()).toEqual(lines);
});

test('${#folder} is the name from before the rename', async () => {
  const options = tree('a/a');
  await xypcre(['rename', '^a$', 'in ${#folder}', '-r', 'a/a', 'a', '-w'], options);
  expect(Object.keys(filesIn(options.cwd))).toEqual([expect.stringMatching(/^in .+\/in a$/)]);
});

test.for([
  [['${#Date}'], '${#Date} is not a field'],
  [['${#date:yyyy-mm}'], '${#date:yyyy-mm} is not a format'],
  [['${#date:YYYY-MM-d}'], 'is not a format'],
  [['${#date:MMMM}'], 'YYYY, YY, MM'],
  [['${#date:hhnnss}'], 'is not a format'],
  [['${#date:YYYY summer}'], 'is not a format'],
  [['${#}', '--start', '1000000000000'], '--start must be a whole number from -999999999999 to 999999999999'],
  [['${#number}', '--start', '4'], '--start is for ${#}'],
  [['${#folder'], '${#folder lacks its closing }'],
  [['${#number:}'], "${#number:} needs a group's"],
  [['${#number:2}'], 'group 2, which the pattern lacks'],
  [['${#number:year}'], 'group year, which the pattern lacks'],
  [['${#}', '--sort', 'size'], '--sort must be one of name, date, given'],
  [['${#}', '--only', 'links'], '--only must be one of files, folders'],
  [['${#number}', '--add', '1.5'], '--add must be a whole number'],
  [['x', '--sort', 'date'], '--sort needs ${#}'],
  [['x', '--per-folder'], '--per-folder needs ${#}'],
  [['x', '--keep-pairs'], '--keep-pairs needs'],
  [['${#}', '--add', '1'], '--add needs ${#number}'],
  [['${#number}', '--add=-8'], 'below 0'],
  [['${#number:1}'], '“a” is not a number'],
])('%j is refused by name, and nothing is renamed', async ([args, cause]) => {
  const options = tree('7', 'a9');
  const { status, stdout, stderr } = await xypcre(['rename', '(a|7)', ...args, '7', 'a9', '-w'], options);
  expect([status, stdout + stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(filesIn(options.cwd)).toEqual(named('7', 'a9'));
});

test.for([
  ['^', ' ', 'starts with a space'],
  ['\\.', ' .', 'a space before its extension'],
  ['^', '.', 'hides it'],
  ['\\.txt', '', 'lost its extension'],
])('%j to %j gets a warning, which stops nothing', async ([pattern, replace, warning]) => {
  const options = tree('a.txt');
  const { status, stdout } = await xypcre(['rename', pattern, replace, 'a.txt', '--json', '-w'], options);
  const row = JSON.parse(stdout);
  expect([status, row.warning]).toEqual([0, expect.stringContaining(warning)]);
  expect(filesIn(options.cwd)).toEqual({ [row.to]: 'a.txt' });
});

test('for a program, a line ends with the new name, and the warning is on standard error', async () => {
  expect(await xypcre(['rename', '\\d', '', 'a 1.txt'], tree('a 1.txt'))).toEqual({
    status: 0,
    stdout: 'a 1.txt -> a .txt\n',
    stderr: 'xypcre: a 1.txt: warning: the new name has a space before its extension\n',
  });
});

test.for(['$1\\$1-', '$1/', '$1\\'])(
  '%s gets the hint that a rename cannot move to a folder',
  async (replacement) => {
    const { stderr } = await xypcre(['rename', '^(\\d{4})-', replacement, '2020-a.txt'], tree('2020-a.txt'));
    expect(stderr).toContain('cannot move an item to another folder');
  },
);

test('in replace, the fields stay text', async () => {
  const fields = '${#} ${#date} ${#folder} ${#number}';
  expect((await xypcre(['replace', '1', fields, '--string', '1'])).stdout).toBe(fields);
});
