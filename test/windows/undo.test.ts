import { describe, expect, test } from 'vitest';
import { named } from '../support/processes.js';
import { inWindows, windowsNode, windowsPath } from '../support/windows.js';

describe.runIf(windowsNode)('undo on Windows', { timeout: 600_000 }, () => {
  test('files that were rewritten since get their names back, in a swap and a change of case too', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files }) => {
      write({ ab: 'x1', ba: 'x2', cd: 'x3', eE: 'x4' });
      await xypcre('rename', '(.)(.)', '$2$1', '*', '-w');
      await xypcre('replace', 'x', 'y', '*', '-w');
      return [files(), (await xypcre('undo')).status, files()];
    });
    expect(outcome).toEqual([
      { ba: 'y1', ab: 'y2', dc: 'y3', Ee: 'y4' },
      0,
      { ab: 'y1', ba: 'y2', cd: 'y3', eE: 'y4' },
    ]);
  });

  test('a missing folder, a taken name and an open file each hold the undo, and no older one is made', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files, hold, fs, path, cwd }) => {
      const at = (name) => path.join(cwd, name);
      const undo = async () => (await xypcre('undo')).stderr;
      write({ p: 'p', 'd/a': 'd/a' });
      await xypcre('rename', 'p', 'q', 'p', '-w');
      await xypcre('rename', 'a', 'b', 'd\\a', '-w');
      fs.renameSync(at('d'), at('e'));
      const said = [await undo()];
      fs.renameSync(at('e'), at('d'));
      write({ 'd/A': 'in the way' });
      said.push(await undo());
      fs.unlinkSync(at('d/A'));
      const release = hold('d/b');
      said.push(await undo());
      release();
      return [...said, await undo(), files()];
    });
    expect(outcome).toEqual([
      ...['d is missing', 'exists', 'another program'].map((cause) =>
        expect.stringMatching(`${cause}[^]*--forget`),
      ),
      expect.stringContaining('finished undoing'),
      { q: 'p', 'd/a': 'd/a' },
    ]);
  });

  test('a swap with a file that is held open is left whole, and can be listed and forgotten', async () => {
    const outcome = await inWindows(async ({ xypcre, write, files, hold, cwd }) => {
      write({ ab: 'ab', ba: 'ba' });
      await xypcre('rename', '(.)(.)', '$2$1', '*', '-w');
      const seen = [];
      for (const name of ['ab', 'ba']) {
        const release = hold(name);
        seen.push((await xypcre('undo')).status, files());
        release();
      }
      const { items, folders } = JSON.parse((await xypcre('undo', '--list', '--json')).stdout);
      return [
        ...seen,
        items,
        folders[0] === cwd,
        (await xypcre('undo', '--forget')).status,
        (await xypcre('undo')).status,
      ];
    });
    const swapped = { ab: 'ba', ba: 'ab' };
    expect(outcome).toEqual([2, swapped, 2, swapped, 2, true, 0, 1]);
  });

  test('a swap whose rename and undo are killed at any step is carried through', async () => {
    const outcomes = await inWindows(async ({ xypcre, startCli, write, files }, preload) => {
      const killedAt = async (moment, ...args) => {
        const env = { NODE_OPTIONS: `-r ${JSON.stringify(preload)}`, KILL_AT: String(moment) };
        return (await startCli(args, { env }).done).status !== 0;
      };
      write({ ab: 'ab', ba: 'ba' });
      const outcomes = [];
      for (let moment = 2, killed = true; killed; moment++) {
        killed = await killedAt(moment, 'rename', '(.)(.)', '$2$1', '*', '-w');
        await killedAt(moment - 1, 'undo');
        await xypcre('undo');
        outcomes.push(files());
      }
      return outcomes;
    }, windowsPath('test/support/kill-at.cjs'));
    expect(outcomes).toEqual(Array(9).fill(named('ab', 'ba')));
  });

  test('an undo waits while the lock is held', async () => {
    const outcome = await inWindows(async ({ xypcre, startCli, write, files, hold, waitFor, path, home }) => {
      write({ a: 'a' });
      await xypcre('rename', 'a', 'b', 'a', '-w');
      const release = hold(path.join(home, 'renames.lock'));
      const undo = startCli(['undo']);
      await waitFor(() => undo.output.stderr.includes('waiting for another'));
      const meanwhile = files();
      release();
      return [meanwhile, (await undo.done).status, files()];
    });
    expect(outcome).toEqual([{ b: 'a' }, 0, { a: 'a' }]);
  });

  test("a wildcard does not name a repository's own folder", async () => {
    const outcome = await inWindows(async ({ xypcre, write, files }) => {
      write({ '.git/HEAD': '1', HEADS: '2' });
      return [
        (await xypcre('rename', 'HEAD', 'x', '*', '*\\*D', '-r')).stderr,
        (await xypcre('rename', 'HEAD', 'x', '*', '-r', '-w')).status,
        files(),
      ];
    });
    expect(outcome).toEqual([
      expect.stringContaining("a repository's own: .git"),
      0,
      { '.git/HEAD': '1', xS: '2' },
    ]);
  });
});
