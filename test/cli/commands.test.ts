import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../cli/commands.js';
import { FLAGS } from '../../cli/flags.js';
import { version } from '../../package.json';
import { offsetShift } from '../support/engines.js';
import { folderOf, shell, xypcre } from '../support/processes.js';
import { homeWith, startService } from '../support/service.js';

const saved = [{ name: 'swap', pattern: '(\\w)(\\w)', replace: '$2$1' }];
const service = await startService({ home: homeWith({}, saved) });

describe.for([
  ['with a service', service.home],
  ['without one', homeWith({}, saved)],
])('%s', ([, home]) => {
  test.for([
    [['match', 'b+(?=,d)', '--string', 'a,b,c,a,bb,d'], 'bb\n', 0],
    [['match', 'x', '-s', 'abc'], '', 1],
    [['match', '\\d+', '-s', 'a1b22', '--index', '9'], '22\n', 0],
    [['match', '\\d+', '-s', 'a1b22', '--null'], '1\x0022\0', 0],
    [['match', '\\d+', '-s', 'a1b22', '--json'], '["1","22"]\n', 0],
    [['match', '\\d+', '-s', 'a1b22', '--format', '2'], '1+2|122\n', 0],
    [['match', '\\S+', '-s', 'a|b c', '--format', '1'], 'a[|]b||c\n', 0],
    [['match', '\\d', '-s', '1 2', '--sep', ','], '1,2\n', 0],
    [['match', '--string', '-x', '--', '-\\w'], '-x\n', 0],
    [['match', '^', '-s', ''], '\n', 0],
    [['capture', '(?<k>\\w)=(\\d)', '-s', 'a=1 b=2', '--group', 'k'], 'a\nb\n', 0],
    [['split', ',', '-s', 'a,,é'], 'a\n\né\n', 0],
    [['split', ',', '-s', 'abc'], 'abc\n', 1],
    [['replace', '(\\w+)', '\\U$1', '-s', 'é a', '--mode', 'extended'], 'é A', 0],
    [['replace', 'a', 'a', '-s', 'a'], 'a', 0],
    [['replace', 'x', 'y', '-s', 'a'], 'a', 1],
    [['replace', 'a', '"', '-s', 'a\n', '--json'], '"\\"\\n"\n', 0],
    [['replace', '--saved', 'swap', '-s', 'ab'], 'ba', 0],
    [['test', 'B', '-i', '-s', 'abc'], '', 0],
    [['test', '.', '-F', '-s', 'abc'], '', 1],
    [['match', '\\w+', '-u', '-s', 'crème'], 'crème\n', 0],
    [['replace', 'a', 'b', '-m', '1', '-s', 'aa'], 'ba', 0],
    [['replace', 'a', 'b', '--max', '1', '--lines', '-s', 'aa\naa'], 'ba\nba', 0],
    [['replace', '$', '!', '--lines', '-s', 'a\r\nb'], 'a!\r\nb!', 0],
  ])('%j prints %j', async ([args, stdout, status]) => {
    expect(await xypcre(args, { home })).toEqual({ status, stdout, stderr: '' });
  });

  test('a caret stands under the place of a pattern error', async () => {
    expect(await xypcre(['match', '(?x)\n😀é)b\nc', '-s', 'x'], { home })).toEqual({
      status: 2,
      stdout: '',
      stderr: `xypcre: unmatched closing parenthesis at offset ${8 + offsetShift()}\n  😀é)b\n${' '.repeat(5 + offsetShift())}^\n`,
    });
  });

  test('an engine failure is never "no match"', async () => {
    const { status, stderr } = await xypcre(['match', '^(a+)+$', '-s', `${'a'.repeat(40)}!`], { home });
    expect([status, stderr]).toEqual([2, expect.stringContaining('match limit')]);
  });
});

test.for([
  [['frobnicate'], 'there is no command'],
  [['match'], 'needs PATTERN'],
  [['replace', 'a'], 'needs PATTERN REPLACEMENT'],
  [['match', 'a', '--nope'], 'no option --nope'],
  [['match', 'a', '--index'], '--index needs a value'],
  [['match', 'a', '--index', 'x'], 'index must be a whole number'],
  [['match', 'a', '--format', '3'], '--format must be'],
  [['match', 'a', '--format', '1', '--sep', '|'], 'sep must be two characters'],
  [['match', 'a', 'file', '-s', 'a'], '--string cannot go with a file'],
  [['match', 'a', '--encoding', 'klingon'], 'not a known encoding'],
  [['replace', 'a', '$1'], 'group 1'],
  [['replace', 'a', 'b', '--write'], '--write needs files'],
  [['serve', '--port', 'x'], 'port must be'],
  [['token', '-s', '9|ab'], 'add up to 9'],
])('%j is refused', async ([args, message]) => {
  expect(await xypcre(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('token reads what match prints', async () => {
  const script = `
    list() { xypcre match '\\w+\\s*' --format $1 -s $'a bb\\n'; }
    list 2 | xypcre token -1 --json; list 2 | xypcre token count; list 1 | xypcre token --format 1
    xypcre token 3 -s '1|a'; echo $?`;
  expect((await shell(script)).stdout).toBe('"bb\\n"\n2\na \n\n1\n');
});

test('every command has help, and its example runs', async () => {
  const overview = (await xypcre(['--help'])).stdout;
  for (const [name, { flags, example }] of Object.entries(COMMANDS)) {
    expect(overview).toContain(`\n  ${name} `);
    const help = (await xypcre([name, '--help'])).stdout;
    for (const flag of flags) expect(help).toContain(`--${flag}`);
    if (example)
      expect(await shell(example, { home: service.home, cwd: folderOf({ 'Rome/a.jpg': '' }) })).toMatchObject(
        { status: 0, stderr: '' },
      );
  }
  expect((await xypcre(['--version'])).stdout).toBe(`${version}\n`);
});

test('a closed pipe is quiet, also with input that never ends', async () => {
  const { stdout, stderr } = await shell(
    'yes abc 2>/dev/null | xypcre match b --lines | head -1; echo ${PIPESTATUS[1]}',
  );
  expect({ stdout, stderr }).toEqual({ stdout: 'b\n0\n', stderr: '' });
});

test('output that cannot be written is an error', async () => {
  const { status, stderr } = await shell('xypcre match a <<<a >/dev/full');
  expect([status, stderr]).toEqual([2, 'xypcre: cannot write the output: no space left on device\n']);
});

test('status and stop', async () => {
  const { home, done } = await startService();
  expect((await xypcre(['status'], { home })).stdout).toMatch(
    /listening on 127\.0\.0\.1:\d+.*native with JIT/,
  );
  expect(JSON.parse((await xypcre(['status', '--json'], { home })).stdout).desktop).toBe(false);
  expect((await xypcre(['stop'], { home })).status).toBe(0);
  expect((await done).status).toBe(0);
  expect(await xypcre(['status'], { home })).toMatchObject({
    status: 1,
    stderr: 'xypcre: no service is running; start the tray app, or "xypcre serve"\n',
  });
});

test('every flag is of commands that exist, and excludes flags that exist', () => {
  const named = (key) => Object.values(FLAGS).flatMap((flag) => flag[key] ?? []);
  expect([
    named('of').filter((name) => !(name in COMMANDS)),
    named('excludes').filter((name) => !(name in FLAGS)),
  ]).toEqual([[], []]);
});

test.for([
  [['match', '/img_\\d+/i', '-s', 'img_1'], 1, 'Try: (?i)img_\\d+'],
  [['match', '*.jpg', '-s', 'a.jpg'], 2, 'Try: .*\\.jpg$'],
  [['match', '(?i)(*UCP)\\w', '-s', 'a'], 2, 'Try: (*UCP)(?i)\\w'],
  [['match', '[\\w-.]', '-s', 'a'], 2, 'Try: [\\w\\-.]'],
  [['replace', '(?<y>\\d+)', '[$<y>]', '-s', '1'], 0, 'Try: [${y}]'],
  [['match', 'a\\nb', '-s', 'a\r\nb'], 1, 'Try: a\\Rb'],
  [['match', '.*\\n', 'crlf'], 1, 'Try: .*\\R'],
  [['match', 'Prüfung', 'decomposed'], 1, 'The text is decomposed'],
  [['match', '-san', 'f'], 1, 'Put -- before'],
  [['replace', 'b', '\\n', '--mode', 'extended', '--write', 'crlf'], 0, 'now has mixed line ends'],
])('%j gets a word', async ([args, status, word]) => {
  for (const home of [service.home, undefined]) {
    const cwd = folderOf({ crlf: 'a\r\nb c\r\n', decomposed: 'Pru\u0308fung' });
    expect(await xypcre(args, { home, cwd })).toMatchObject({
      status,
      stderr: expect.stringContaining(word),
    });
  }
});

test.for([
  [['match', '/usr/bin', '-s', 'x']],
  [['replace', 'a', '$HOME \\$&', '-s', 'a']],
  [['match', 'x[^\\n]', 'crlf']],
  [['replace', '\\r\\n', '\\n', '--mode', 'extended', '--write', 'crlf']],
])('%j is sound, and gets none', async ([args]) => {
  expect((await xypcre(args, { cwd: folderOf({ crlf: 'a\r\nb c\r\n' }) })).stderr).toBe('');
});
