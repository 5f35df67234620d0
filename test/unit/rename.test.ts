import { mkdirSync, readdirSync, truncateSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyChanges } from '../../core/rename/apply/apply.js';
import { listJournals } from '../../core/rename/journal/history.js';
import { moveByLink, moveWithoutOverwriting } from '../../core/rename/journal/move.js';
import { Fields } from '../../core/rename/planning/fields.js';
import { collectItems } from '../../core/rename/planning/items.js';
import { nameProblem } from '../../core/rename/planning/names.js';
import { runWithoutYielding } from '../../core/runtime/yielding.js';
import { planChanges } from '../support/at-once.js';
import { filesIn, folderOf, named, scratchFolder } from '../support/processes.js';

function planIn(root: string, newName: (name: string) => string) {
  const { items } = runWithoutYielding(collectItems([`${root}/.`], { recursive: true }));
  return planChanges(scratchFolder(), items, newName);
}

test('a target that appears after the plan was made is not overwritten, and what was done is taken back', () => {
  const [root, home] = [folderOf({ a1: '1', a2: '2', 'a3/': '' }), scratchFolder()];
  for (const late of ['b2', 'b3']) {
    const changes = planIn(root, (name) => name.replace('a', 'b'));
    // A plain rename of a folder would replace an empty one.
    if (late === 'b3') mkdirSync(join(root, late));
    else writeFileSync(join(root, late), 'late');
    const before = filesIn(root);
    expect(() => runWithoutYielding(applyChanges(home, changes))).toThrow(
      /something of that name exists; nothing has been renamed/,
    );
    expect([filesIn(root), listJournals(home)]).toEqual([before, []]);
    rmSync(join(root, late), { recursive: true });
  }
});

test('a file that goes halfway through is a failure that is taken back', () => {
  const root = folderOf({ a1: '1', a2: '2' });
  const steps = applyChanges(
    scratchFolder(),
    planIn(root, (name) => name.replace('a', 'b')),
  );
  steps.next();
  rmSync(join(root, 'a2'));
  expect(() => runWithoutYielding(steps)).toThrow(/a2 cannot be renamed to b2: it is no longer there/);
  expect(filesIn(root)).toEqual({ a1: '1' });
});

test('a failure that cannot be taken back names a few of the items, and counts the rest', () => {
  const names = Array.from({ length: 3000 }, (_, index) => `a${index}`);
  const root = folderOf(named(...names));
  const steps = applyChanges(
    scratchFolder(),
    planIn(root, (name) => name.replace('a', 'b')),
  );
  for (const name of names.slice(0, -1)) {
    steps.next();
    writeFileSync(join(root, name), 'in the way');
  }
  writeFileSync(join(root, 'b2999'), 'in the way');
  expect(() => runWithoutYielding(steps)).toThrow(/^.{100,1000}; and 2996 more\); undo takes back the rest$/);
});

test.for([moveWithoutOverwriting, moveByLink])('%o never overwrites', (move) => {
  const root = folderOf({ a: 'a', b: 'b', 'c/': '', 'd/': '' });
  for (const [from, to] of ['ab', 'cd'])
    expect(() => move(join(root, from), join(root, to))).toThrow(/exists/);
  for (const [from, to] of ['ae', 'cf']) move(join(root, from), join(root, to));
  expect(filesIn(root)).toEqual({ e: 'a', b: 'b', 'f/': '', 'd/': '' });
});

test.for(['CON', 'nul.txt', 'Com1 .tar.gz', 'a.', 'a ', 'a:b', 'a\\b', 'a\x01'])(
  '%j is no name on Windows, and is one on Linux',
  (name) => {
    expect([typeof nameProblem('a', name, 'win32'), nameProblem('a', name, 'linux')]).toEqual([
      'string',
      undefined,
    ]);
  },
);

test('history is limited by its bytes, and not by a number of renames', () => {
  const [root, home] = [folderOf({ 0: '' }), scratchFolder()];
  const renameTo = (name: number) =>
    runWithoutYielding(
      applyChanges(
        home,
        planIn(root, () => String(name)),
      ),
    );
  const journals = () => readdirSync(join(home, 'renames')).sort();
  for (let round = 1; round <= 53; round++) renameTo(round);
  expect(journals()).toHaveLength(53);

  truncateSync(join(home, 'renames', journals()[49]), 64 << 20);
  renameTo(54);
  expect(journals().map((name) => Number.parseInt(name))).toEqual([51, 52, 53, 54]);
});

test("a replacement with NUL is refused, as that would pass for a field's place", () => {
  expect(() => new Fields('a\0${#}', 'xypcre')).toThrow('a name cannot hold NUL');
});
