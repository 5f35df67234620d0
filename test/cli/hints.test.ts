import { expect, test } from 'vitest';
import { filesIn, folderOf, xypcre } from '../support/processes.js';
import { startService } from '../support/service.js';

const raw = String.raw;
const FILES = {
  'memo.txt': 'TODO\n',
  'b.txt': 'TODO\n',
  'page.md': 'TODO\n',
  'café 1.jpg': '',
  'new.png': '',
};
const DECOMPOSED = 'ba\u0308r ab u\u0308u\u0308';

/**
 * A slip, and words of its hint; what comes of following the hint; and a sound call that is much like the slip.
 * The hint is followed by putting its fix in place of the argument at `at`, or else with the arguments `meant`.
 */
const SLIPS = [
  {
    slip: ['match', ' (1)', '-s', 'a (1).txt'],
    words: '-F',
    gives: ' (1)',
    sound: ['match', ' (2)', '-s', 'a (1).txt'],
  },
  {
    slip: ['match', raw`a\r\nb`, '-s', 'a\nb'],
    words: 'LF alone',
    gives: 'a\nb',
    sound: ['match', raw`a\r\nc`, '-s', 'a\nb'],
  },
  {
    slip: ['match', raw`\b\w`, '-s', 'björk jóga'],
    words: '-u',
    gives: 'b\nj',
    sound: ['match', raw`\b\w`, '-s', 'bjork joga'],
  },
  {
    slip: ['replace', raw`.*drop.*\n`, '', '-s', 'a\r\ndrop\r\nb'],
    words: 'CRLF',
    gives: 'a\r\nb',
    sound: ['replace', raw`.*drop.*\n`, '', '-s', 'a\ndrop\nb'],
  },
  {
    slip: ['match', raw`^(.+?)\.S\d+.*$`, '-s', 'a.S01\nb.S02'],
    words: '(?m)',
    gives: 'a.S01\nb.S02',
    sound: ['match', raw`^(.+?)\.S\d+.*$`, '-s', 'a.S01'],
  },
  {
    slip: ['match', '(?<n>a)|(?<n>b)', '-s', 'b'],
    words: '(?J)',
    gives: 'b',
    sound: ['match', '(?<n>a)|(?<m>b)', '-s', 'b'],
  },
  {
    slip: ['match', raw`/img_\d+/i`, '-s', 'IMG_1'],
    words: 'slashes',
    gives: 'IMG_1',
    sound: ['match', raw`/(\d{4})/`, '-s', 'a/b'],
  },
  {
    slip: ['match', raw`/\w+/u`, '-s', 'crème'],
    words: 'slashes',
    gives: 'crème',
    sound: ['match', raw`/\w+/`, '-s', '/a/'],
  },
  {
    slip: ['match', '*.jpg;*.png', '-s', 'a.png'],
    words: 'wildcard',
    gives: 'a.png',
    sound: ['match', '.*.jpg', '-s', 'a.png'],
  },
  {
    slip: ['match', 'IMG_*.jpg', '-s', 'a\nIMG_12.jpg\nb'],
    words: 'wildcard',
    gives: 'IMG_12.jpg',
    sound: ['match', 'IMG_*.jpg', '-s', 'IMG_12.png'],
  },
  {
    slip: ['match', '(?i)(*UCP)é', '-s', 'É'],
    words: 'very start',
    gives: 'É',
    sound: ['match', '(*UCP)(?i)é', '-s', 'x'],
  },
  {
    slip: ['match', raw`[\w-.]+`, '-s', 'a-b.c'],
    words: 'PCRE1',
    gives: 'a-b.c',
    sound: ['match', raw`[\w.-]+`, '-s', '!'],
  },
  {
    slip: ['match', raw`D:\My\Images`, '-s', raw`D:\My\Images\a`],
    words: '-F',
    gives: raw`D:\My\Images`,
    sound: ['match', raw`D:\\My`, '-s', 'x'],
  },
  {
    slip: ['match', raw`C:\temp\new`, '-s', raw`C:\temp\new`],
    words: '-F',
    gives: raw`C:\temp\new`,
    sound: ['match', raw`x:\d+`, '-s', 'x:a'],
  },
  {
    slip: ['match', raw`\u00e9\ud83d\ude00`, '-s', 'é😀'],
    words: raw`\x{e9}`,
    gives: 'é😀',
    sound: ['match', raw`\\u00e9`, '-s', 'é'],
  },
  {
    slip: ['match', raw`a\nb`, '-s', 'a\r\nb'],
    words: 'CRLF',
    gives: 'a\r\nb',
    sound: ['match', raw`(?<=a\n)c`, '-s', 'a\r\nc'],
  },
  {
    slip: ['match', '[äöü]', '-s', DECOMPOSED],
    words: 'decomposed',
    gives: 'a\u0308\nu\u0308\nu\u0308',
    sound: ['match', 'äx', '-s', DECOMPOSED],
  },
  {
    slip: ['match', 'ü+', '-s', DECOMPOSED],
    words: 'decomposed',
    gives: 'u\u0308u\u0308',
    sound: ['match', 'ö', '-s', DECOMPOSED],
  },
  { slip: ['match', '^b', '-s', 'a\nb'], words: '(?m)', gives: 'b', sound: ['match', '^b', '-s', 'a\nab'] },
  {
    slip: ['match', raw`\Ab`, '-s', 'a\nb'],
    words: '--lines',
    meant: ['match', raw`\Ab`, '-s', 'a\nb', '--lines'],
    gives: 'b',
    sound: ['match', raw`\Ac`, '-s', 'a\nb'],
  },
  {
    slip: ['match', 'a.*b', '-s', 'a\nb'],
    words: '(?s)',
    gives: 'a\nb',
    sound: ['match', 'a.*b', '-s', 'a\nb', '--lines'],
  },
  {
    slip: ['match', raw`\w+`, '-s', 'crème'],
    words: '-u',
    gives: 'crème',
    sound: ['match', raw`\w+`, '-s', 'a €b 日本c'],
  },
  {
    slip: ['match', raw`^\w+$`, '-s', 'фото'],
    words: '-u',
    gives: 'фото',
    sound: ['match', raw`^\w+$`, '-s', 'фото 1'],
  },
  {
    slip: ['rename', raw`\W+`, '_', '--stem', 'café 1.jpg'],
    words: '-u',
    gives: 'café 1.jpg -> café_1.jpg',
    sound: ['rename', raw`\s+`, '_', 'café 1.jpg'],
  },
  {
    slip: ['rename', '(.*)', 'x_$1', 'memo.txt'],
    words: 'empty end',
    gives: 'memo.txt -> x_memo.txt',
    sound: ['rename', '^(.*)', 'x_$1', 'memo.txt'],
  },
  {
    slip: ['replace', raw`\s*$`, ';', '-s', 'a '],
    words: 'empty end',
    gives: 'a;',
    sound: ['replace', raw`\s*$`, '', '-s', 'a '],
  },
  {
    slip: ['replace', '-F', 'OLD', raw`D:\01 Music`, '-s', 'OLD'],
    words: '--mode literal',
    meant: ['replace', '-F', 'OLD', raw`D:\01 Music`, '--mode', 'literal', '-s', 'OLD'],
    gives: raw`D:\01 Music`,
    sound: ['replace', '-F', 'OLD', raw`[\0]`, '-s', 'OLD'],
  },
  {
    slip: ['rename', '', 'x_', 'b.txt'],
    words: 'between all',
    meant: ['rename', '^', 'x_', 'b.txt'],
    gives: 'b.txt -> x_b.txt',
    sound: ['split', '', '-s', 'ab'],
  },
  {
    slip: ['replace', 's/m/n/g', 'x', '-s', 'mm'],
    words: '“m” and “n”',
    meant: ['replace', 'm', 'n', '-s', 'mm'],
    gives: 'nn',
    sound: ['replace', 's/m/n/', 'x', '-s', 'as/m/n/'],
  },
  {
    slip: ['rename', 's/m/n/'],
    words: 'two arguments',
    meant: ['rename', 'm', 'n', 'memo.txt'],
    gives: 'memo.txt -> neno.txt',
    sound: ['match', 's/m/n/', '-s', 'm'],
  },
  {
    slip: ['replace', '(?<y>a)', raw`$<y> \g<1> $y $&1`, '-s', 'a'],
    at: 2,
    words: '${y}',
    gives: 'a a a a1',
    sound: ['replace', '(?<y>a)', raw`$z \$y`, '-s', 'a'],
  },
  {
    slip: ['replace', 'X', raw`D:\new\_x`, '-F', '-s', 'X'],
    at: 2,
    words: 'dropped',
    gives: raw`D:\new\_x`,
    sound: ['replace', 'X', raw`D:\new\x`, '-s', 'X'],
  },
  {
    slip: ['replace', '(X)', raw`\\nas\out\$1`, '-s', 'X'],
    at: 2,
    words: 'dropped',
    gives: raw`\\nas\out\X`,
    sound: ['replace', 'X', raw`a\.b \$5`, '-s', 'X'],
  },
  {
    slip: ['replace', 'a', raw`\U$0`, '-s', 'a'],
    words: '--mode extended',
    meant: ['replace', 'a', raw`\U$0`, '-s', 'a', '--mode', 'extended'],
    gives: 'A',
    sound: ['replace', 'a', raw`C:\Users`, '-s', 'a'],
  },
  {
    slip: ['replace', ',', raw`\n`, '-s', 'a,b'],
    words: '--mode extended',
    meant: ['replace', ',', raw`\n`, '-s', 'a,b', '--mode', 'extended'],
    gives: 'a\nb',
    sound: ['replace', ',', raw`src\new`, '-s', ','],
  },
  {
    slip: ['rename', 'memo', '${padding=2}', 'memo.txt'],
    at: 2,
    words: '--pad',
    gives: 'memo.txt -> 1.txt',
    sound: ['replace', 'a', '${padding=2}', '-s', 'a'],
  },
  {
    slip: ['rename', 'memo', '$YYYY-$MM x', 'memo.txt'],
    at: 2,
    words: '${#date:YYYY-MM}',
    gives: /^memo.txt -> 2\d{3}-\d\d x.txt$/,
    sound: ['rename', 'memo', '$MMX', 'memo.txt'],
  },
  {
    slip: ['replace', 'TODO', 'memo.txt', 'b.txt'],
    words: 'left out',
    meant: ['replace', 'TODO', '', 'b.txt'],
    gives: '',
    sound: ['replace', 'old.png', 'new.png', 'new.png'],
  },
  {
    slip: ['match', '-san', 'x'],
    words: 'Put --',
    meant: ['match', '-s', '-san', '--', '-san'],
    gives: '-san',
    sound: ['match', '-san', 'a'],
  },
];

const run = (args: string[], options = {}) => xypcre(args, { cwd: folderOf(FILES), ...options });

test.for(SLIPS)(
  '$slip gets one hint, which helps; $sound gets none',
  async ({ slip, words, at = 1, meant, gives, sound }) => {
    const hints = (await run(slip)).stderr.split('\n').filter((line) => line.startsWith('xypcre: hint: '));
    expect(hints).toEqual([expect.stringContaining(words)]);

    const followed = await run(meant ?? slip.with(at, / Try: (.*)$/.exec(hints[0])[1]));
    const output = followed.stdout.trimEnd();
    expect([output, followed.stderr]).toEqual([
      typeof gives === 'string' ? gives : expect.stringMatching(gives),
      '',
    ]);
    expect((await run(sound)).stderr).toBe('');
  },
);

test('a hint is the same from a file, a large pipe and a service, and changes no result', async () => {
  const { home } = await startService();
  const cwd = folderOf({ f: 'a\nb\n' });
  const expected = {
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^xypcre: hint: .* Try: \(\?m\)\^b\n$/),
  };
  expect(await xypcre(['match', '^b', 'f'], { cwd })).toEqual(expected);
  expect(await xypcre(['match', '^b'], { input: 'a\nb\n'.repeat(200_000) })).toEqual(expected);
  expect(await xypcre(['match', '^b', '-s', 'a\nb'], { home })).toEqual(expected);

  const files = folderOf(FILES);
  const { stderr } = await xypcre(['replace', 'TODO', '$&', 'b.txt', '-w'], { cwd: files });
  expect([stderr, filesIn(files)['b.txt']]).toEqual([expect.stringContaining('hint'), '$&\n']);
});

test.for([
  [['replace', 'X', raw`.\nNext`, '--mode', 'extended', '-s', 'X']],
  [['replace', 'X', raw`\textbf{$0}`, '-s', 'X']],
  [['test', raw`^\d+$`, '-s', 'abc\n123']],
  [['replace', raw`\r\n`, raw`\n`, '--mode', 'extended', '-s', 'a\nb']],
  [['test', 'a.*b', '-s', 'a\nb']],
  [['replace', 'TODO', 'new.png', 'page.md']],
])('%j is sound', async ([args]) => {
  expect((await run(args)).stderr).toBe('');
});

test.for([
  [['replace', raw`\s*$`, ';', '-s', 'a '], raw`Try: (?<!\s)\s*$`],
  [['match', raw`C:\Users\me\*.txt`, '-s', raw`C:\Users\me\a.txt`], raw`Try: C:\\Users\\me\\.*\.txt`],
  [['match', '*.jpg', '-s', 'a.jpg\nb.jpg\n'], raw`Try: (?m).*\.jpg$`],
  [['match', raw`foo\ybar`, '-s', 'foo bar'], 'PCRE1'],
  [['replace', 'X', raw`Q:\n$0`, '-s', 'X'], '--mode extended'],
  [['replace', raw`console\.log`, 'memo.txt', 'b.txt'], 'left out'],
  [['replace', 'TODO', 'memo.txt', 'page.md'], 'left out'],
  [['replace', '-san', '', 'memo.txt'], 'Put --'],
])('%j is told %s', async ([args, words]) => {
  expect((await run(args)).stderr).toContain(words);
});

test('a fix that would hang is not waited for, and is not offered', async () => {
  const { status, stderr } = await xypcre(['match', '^(a+)+b$', '-s', `x\n${'a'.repeat(60)}!b`]);
  expect([status, stderr]).toEqual([1, '']);
});

test.for([
  [raw`/\d+/`, 'delimiters', raw`\d+`],
  ['/cat/gi', 'delimiters', '(?i)cat'],
  ['*.jpg', 'glob', raw`.*\.jpg$`],
  ['*a?.*', 'glob', raw`.*a.\..*`],
  [raw`[\w-.]\My`, 'pcre1', raw`[\w\-.]My`],
  [raw`C:\temp\new`, 'path', raw`C:\\temp\\new`],
  ...[
    '/usr/bin',
    'a*b',
    '/tmp/',
    raw`/(\d{4})/`,
    raw`/home/\w+/`,
    '/[^/]+/',
    'a/b/i',
    'IMG_*.jpg',
    raw`x:\d+`,
    raw`T:\sfoo`,
    raw`Q:\tname`,
  ].map((pattern) => [pattern]),
])('without a subject, %s gets the hint %s', async ([pattern, kind, fix]) => {
  const { hints } = JSON.parse((await xypcre(['explain', pattern, '--json'])).stdout);
  expect(hints).toMatchObject(kind ? [{ kind, fix }] : []);
});

test('explain prints the error of a pattern that is not valid, and succeeds', async () => {
  expect(await xypcre(['explain', '[z-a]'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /z-a +error: range out of order[^]*not valid: .* at offset [34]\n {2}\[z-a\]\n {5,6}\^\n$/,
    ),
  });
});

test('-min is said to have been read as an option, and explain shows a range by its characters', async () => {
  expect((await run(['rename', '-min', '', 'b.txt'])).stderr).toMatch(
    /-min was read as -m in.*put -- before/,
  );
  expect((await run(['explain', raw`[\x21-\x5a]`])).stdout).toContain('“!” through “Z”');
});
