import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MoveLog } from '../../core/rename/journal/move-log.js';
import { runWithoutYielding } from '../../core/runtime/yielding.js';
import { filesIn, folderOf, named, scratchFolder, xypcre } from '../support/processes.js';

function listening(...names: string[]) {
  const options = { home: scratchFolder(), cwd: folderOf(named(...names)) };
  const folder = join(options.home, 'renames');
  const log = new MoveLog(options.home);
  const heard = () => {
    const moves = [];
    runWithoutYielding(log.catchUp((...move) => moves.push(move)));
    return moves;
  };
  heard();
  const [name] = readdirSync(folder);
  const command = async (...args: string[]) => (await xypcre(args, options)).status;
  return { ...options, folder, path: join(folder, name), heard, command };
}

test('each move of a rename and of its undo is heard once, whatever the name holds', async () => {
  const name = 'a\n"é😀\\';
  const { cwd, heard, command } = listening(name);
  await command('rename', '(?s).+', 'b', name, '-w');
  await command('undo');
  expect([heard(), heard()]).toEqual([
    [
      [cwd, name, 'b'],
      [cwd, 'b', name],
    ],
    [],
  ]);
});

test('half a line waits for its end, and a damaged line hides no later one', async () => {
  const { cwd, path, heard, command } = listening('a');
  appendFileSync(path, '["/x","a"');
  expect(heard()).toEqual([]);
  appendFileSync(path, ',"b"]\n["/x",\n');
  await command('rename', 'a', 'b', 'a', '-w');
  expect(heard()).toEqual([
    ['/x', 'a', 'b'],
    [cwd, 'a', 'b'],
  ]);
});

test('a log of many steps is heard whole, and in order', () => {
  const { path, heard } = listening();
  const moves = Array.from({ length: 30_000 }, (_, index) => ['/名前', `é${index}`, `😀${index}`]);
  appendFileSync(path, moves.map((move) => `${JSON.stringify(move)}\n`).join(''));
  expect(heard()).toEqual(moves);
});

test('a log that was deleted with its folder is made again', async () => {
  const { cwd, folder, heard, command } = listening('long name');
  await command('rename', '.+', 'b', 'long name', '-w');
  heard();
  rmSync(folder, { recursive: true });
  heard();
  await command('rename', 'b', 'c', 'b', '-w');
  expect(heard()).toEqual([[cwd, 'b', 'c']]);
});

test('the log of an app that has ended is removed, and one that cannot be written stops nothing', async () => {
  const { cwd, folder, path, command } = listening('a');
  const ended = `moves-${spawnSync(process.execPath, ['-v']).pid}-1.jsonl`;
  writeFileSync(join(folder, ended), '');
  rmSync(path);
  mkdirSync(path);
  expect([await command('rename', 'a', 'b', 'a', '-w'), filesIn(cwd)]).toEqual([0, { b: 'a' }]);
  expect(readdirSync(folder)).not.toContain(ended);
});
