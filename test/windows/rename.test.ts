import { describe, expect, test } from 'vitest';
import { named } from '../support/processes.js';
import { inWindows, windowsNode } from '../support/windows.js';

describe.runIf(windowsNode)('renaming on Windows', { timeout: 180_000 }, () => {
  test.for([
    [
      'a change of case alone',
      named('photo.jpg', 'dir/x'),
      ['^.', '\\U$0', '--mode', 'extended', '*'],
      { 'Photo.jpg': 'photo.jpg', 'Dir/x': 'dir/x' },
    ],
    ['a swap', named('ab', 'ba'), ['(.)(.)', '$2$1', 'ab', 'ba'], { ab: 'ba', ba: 'ab' }],
    ['a chain through another case', named('a', 'AX'), ['$', 'x', 'a', 'AX'], { ax: 'a', AXx: 'AX' }],
    ['one item given in two cases', named('a'), ['$', 'x', 'a', 'A'], { ax: 'a' }],
    ['folders with what is in them', named('aé/a名/a'), ['^a', 'b', '-r', '.'], { 'bé/b名/b': 'aé/a名/a' }],
    [
      'a long path',
      named(`${'long folder name/'.repeat(18)}x`),
      ['x', 'y', '-r', '.'],
      { [`${'long folder name/'.repeat(18)}y`]: `${'long folder name/'.repeat(18)}x` },
    ],
  ])('%s is applied and undone', async ([, before, args, after]) => {
    const outcome = await inWindows(
      async ({ xypcre, write, files }, { before, args }) => {
        write(before);
        return [
          (await xypcre('rename', '-w', ...args)).status,
          files(),
          (await xypcre('undo')).status,
          files(),
        ];
      },
      { before, args },
    );
    expect(outcome).toEqual([0, after, 0, before]);
  });

  test('a name that Windows cannot have, or that is taken in another case, is a problem', async () => {
    const problems = {
      TAKEN: 'exists',
      'con.txt': 'device',
      NUL: 'device',
      'b.': 'dot',
      'b ': 'space',
      'b:c': ':',
      'b\\\\c': 'separator',
      'b?': '?',
    };
    const [plans, files] = await inWindows(async ({ xypcre, write, files }, names) => {
      write({ a: 'a', taken: 'taken' });
      const plans = [];
      for (const name of names)
        plans.push(await xypcre('rename', '^a$', `--with=${name}`, 'a', '-w', '--json'));
      return [plans, files()];
    }, Object.keys(problems));
    expect(plans.map(({ status, stdout }) => [status, JSON.parse(stdout).problem])).toEqual(
      Object.values(problems).map((word) => [2, expect.stringContaining(word)]),
    );
    expect(files).toEqual(named('a', 'taken'));
  });

  test('two names that would differ only in case are a problem', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files }) => {
      write({ a1: 'a1', A2: 'A2' });
      return [(await xypcre('rename', '\\d', '', '*', '-w')).status, files()];
    });
    expect(outcome).toEqual([2, named('a1', 'A2')]);
  });

  test('a file that is held open stops the rename, and undo takes back what was done', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files, hold }) => {
      write({ a1: 'a1', a2: 'a2', a3: 'a3' });
      const release = hold('a2');
      const { status, stderr } = await xypcre('rename', 'a', 'b', '*', '-w');
      release();
      await xypcre('undo');
      return [status, stderr, files()];
    });
    expect(outcome).toEqual([2, expect.stringMatching(/a2.*another program/), named('a1', 'a2', 'a3')]);
  });

  test('a name that is taken at the last moment, in another case, is not overwritten', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files }) => {
      write({ a: 'a' });
      await xypcre('rename', 'a', 'b', 'a', '-w');
      write({ A: 'new' });
      return [(await xypcre('undo')).stderr, files()];
    });
    expect(outcome).toEqual([expect.stringContaining('something of that name exists'), { A: 'new', b: 'a' }]);
  });

  test("the command adds its moves to the log of the app's list", async () => {
    const moves = await inWindows(async ({ xypcre, write, fs, home }) => {
      const log = `${home}/renames/moves-${process.pid}-1.jsonl`;
      fs.mkdirSync(`${home}/renames`, { recursive: true });
      const fd = fs.openSync(log, 'a+');
      write({ a: 'a' });
      await xypcre('rename', 'a', 'é', 'a', '-w');
      await xypcre('undo');
      fs.closeSync(fd);
      return fs
        .readFileSync(log, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).slice(1));
    });
    expect(moves).toEqual([
      ['a', 'é'],
      ['é', 'a'],
    ]);
  });

  test('the lock adds nothing to the journals, which the first Apply would take for a rename', async () => {
    const outcome = await inWindows(async ({ xypcre, write, fs, home }) => {
      write({ a: 'a' });
      await xypcre('rename', 'a', 'b', 'a', '-w');
      return fs.readdirSync(`${home}/renames`);
    });
    expect(outcome).toEqual([expect.stringMatching(/finished\.json$/)]);
  });

  test('a rename that is killed halfway is undone', async () => {
    const before = named(...Array.from({ length: 400 }, (_, index) => `a${index}`));
    const outcome = await inWindows(
      async ({ xypcre, startCli, write, files, hold, waitFor, fs, cwd }, before) => {
        write(before);
        const release = hold('a250');
        const { child, done } = startCli(['rename', 'a', 'b', '*', '-w']);
        await waitFor(() => fs.readdirSync(cwd).some((name) => name.startsWith('b')));
        child.kill();
        await done;
        release();
        await xypcre('undo');
        return files();
      },
      before,
    );
    expect(outcome).toEqual(before);
  });
});
