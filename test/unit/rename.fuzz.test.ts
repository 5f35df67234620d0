import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges } from '../../core/rename/apply.js';
import { identityAt } from '../../core/rename/identity.js';
import { collectItems } from '../../core/rename/items.js';
import { Journal } from '../../core/rename/journal.js';
import { moveByLink, moveWithoutOverwriting } from '../../core/rename/move.js';
import { nameProblem } from '../../core/rename/names.js';
import { planChanges } from '../../core/rename/plan.js';
import { undoJournal } from '../../core/rename/undo.js';
import { runAtOnce } from '../../protocol/steps.js';
import { filesIn, folderOf, scratchFolder } from '../support/processes.js';

function planIn(root: string, newName: (name: string, index: number) => string) {
  const { items } = collectItems([`${root}/.`], true);
  return planChanges(
    items,
    items.map(({ name }, index) => newName(name, index)),
  );
}

const runFor = (steps: Generator, count: number) => {
  while (count-- > 0) if (steps.next().done) return;
};

test('a rename that stops at any step is undone, also if the undo stops at any step', () => {
  const NAMES = ['a', 'b', 'c', 'd', 'e'];
  const { entries } = fc.letrec((tie) => ({
    entries: fc.dictionary(
      fc.constantFrom(...NAMES),
      fc.oneof({ maxDepth: 2 }, fc.constant(null), tie('entries')),
      { minKeys: 1 },
    ),
  }));
  const [root, home] = [scratchFolder(), scratchFolder()];
  const plant = (folder: string, content) => {
    mkdirSync(folder, { recursive: true });
    for (const [name, inside] of Object.entries(content)) {
      if (inside) plant(join(folder, name), inside);
      else writeFileSync(join(folder, name), join(folder, name));
    }
  };
  const shuffled = fc.shuffledSubarray([...NAMES, 'f', 'g'], { minLength: NAMES.length });
  fc.assert(
    fc.property(entries, shuffled, fc.nat(25), fc.nat(25), (content, names, applied, undone) => {
      rmSync(root, { recursive: true });
      plant(root, content);
      const before = filesIn(root);
      const changes = planIn(root, (name) => names[NAMES.indexOf(name)]);
      expect(changes.filter(({ problem }) => problem)).toEqual([]);

      runFor(applyChanges(home, changes), applied + 1);
      expect(Object.values(filesIn(root)).sort()).toEqual(Object.values(before).sort());
      runFor(undoJournal(Journal.latest(home)), undone);
      const left = Journal.latest(home);
      expect(left ? runAtOnce(undoJournal(left)).problems : []).toEqual([]);
      expect([filesIn(root), Journal.latest(home)]).toEqual([before, undefined]);
    }),
    // Each run waits for the disk.
    { numRuns: fc.readConfigureGlobal().numRuns / (import.meta.env.MODE === 'long' ? 50 : 4) },
  );
});

test('a target that appears after the plan was made is not overwritten, and what was done is taken back', () => {
  const [root, home] = [folderOf({ a1: '1', a2: '2', 'a3/': '' }), scratchFolder()];
  for (const late of ['b2', 'b3']) {
    const changes = planIn(root, (name) => name.replace('a', 'b'));
    // A plain rename of a folder would replace an empty one.
    if (late === 'b3') mkdirSync(join(root, late));
    else writeFileSync(join(root, late), 'late');
    const before = filesIn(root);
    expect(() => runAtOnce(applyChanges(home, changes))).toThrow(
      /something of that name exists; nothing has been renamed/,
    );
    expect([filesIn(root), Journal.latest(home)]).toEqual([before, undefined]);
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
  expect(() => runAtOnce(steps)).toThrow(/a2 cannot be renamed to b2: it is no longer there/);
  expect(filesIn(root)).toEqual({ a1: '1' });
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

test('a journal of format version 1 is undone, and one from a newer release is left alone', () => {
  const [root, home] = [folderOf({ new: 'x' }), folderOf({ 'renames/': '' })];
  const path = join(home, 'renames', '0000000001-1.finished.json');
  const text = readFileSync('test/fixtures/rename-v1.json', 'utf8')
    .replace('"FOLDER"', JSON.stringify(root))
    .replace('IDENTITY', identityAt(join(root, 'new')));
  writeFileSync(path, text.replace('"formatVersion":1', '"formatVersion":2'));
  expect(() => runAtOnce(undoJournal(Journal.latest(home)))).toThrow(/newer xypcre/);
  writeFileSync(path, text);
  expect([runAtOnce(undoJournal(Journal.latest(home))).restored, filesIn(root)]).toEqual([1, { old: 'x' }]);
});

test('only the last 50 journals are kept', () => {
  const [root, home] = [folderOf({ 0: '' }), scratchFolder()];
  for (let round = 1; round <= 53; round++)
    runAtOnce(
      applyChanges(
        home,
        planIn(root, () => String(round)),
      ),
    );
  expect(readdirSync(join(home, 'renames')).map((name) => Number.parseInt(name))).toEqual(
    Array.from({ length: 50 }, (_, index) => index + 4),
  );
});
