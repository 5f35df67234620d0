import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listJournals } from '../../core/rename/journal/history.js';
import { identityAt } from '../../core/rename/journal/identity.js';
import { summarize } from '../../core/rename/undo/summary.js';
import { undoRename } from '../../core/rename/undo/undo.js';
import { runWithoutYielding } from '../../core/runtime/yielding.js';
import { filesIn, folderOf, named } from '../support/processes.js';

/** Journals as releases have left them. Both fixtures hold a chain, a swap, and a folder with a file in it. */

const FIRST = named('1', '2', 'ab', 'ba', 'd/x');
const STEPS = [0, 1, 2, 3, 4, 5, 6, 7];
const numberAt = (path: string) => String(fs.lstatSync(path, { bigint: true }).ino);

/** Puts a fixture in a state folder, and does the first `done` of its steps. */
function stage(fixture: string, state: string, done: number, { marks = '', identify = numberAt } = {}) {
  const [root, home] = [folderOf(FIRST), folderOf({ 'renames/': '' })];
  const text = fs
    .readFileSync(`test/fixtures/${fixture}.json`, 'utf8')
    .replace('MARKS', marks)
    .replace(/"FOLDER([^"]*)"/g, (_, rest) => JSON.stringify(join(root, rest)))
    .replace(/IDENTITY ([^"]*)/g, (_, path) => identify(join(root, path)));
  const path = join(home, 'renames', `0000000001-4242.${state}.json`);
  fs.writeFileSync(path, text);
  const steps = JSON.parse(text).folders.flatMap(({ path, steps, chains }) =>
    (steps ?? chains.flat()).map(([from, to]) => [join(path, from), join(path, to)]),
  );
  for (const [from, to] of steps.slice(0, done)) fs.renameSync(from, to);

  const undo = () => runWithoutYielding(undoRename(listJournals(home)[0]));
  const saveAll = () => {
    for (const [name, content] of Object.entries<string>(filesIn(root))) {
      fs.writeFileSync(join(root, 'saving'), content);
      fs.renameSync(join(root, 'saving'), join(root, name));
    }
  };
  const expectUndone = () =>
    expect([undo().problems, filesIn(root), listJournals(home)]).toEqual([[], FIRST, []]);
  return { root, home, path, steps, undo, saveAll, expectUndone };
}

describe('format 1', () => {
  test('the simplest journal is undone, and one from a newer release is left alone', () => {
    const [root, home] = [folderOf({ new: 'x' }), folderOf({ 'renames/': '' })];
    const path = join(home, 'renames', '0000000001-1.finished.json');
    const text = fs
      .readFileSync('test/fixtures/rename-v1.json', 'utf8')
      .replace('"FOLDER"', JSON.stringify(root))
      .replace('IDENTITY', numberAt(join(root, 'new')));
    const undo = () => runWithoutYielding(undoRename(listJournals(home)[0]));
    fs.writeFileSync(path, text.replace('"formatVersion":1', '"formatVersion":3'));
    expect(undo).toThrow(/newer xypcre/);
    fs.writeFileSync(path, text);
    expect([undo().restored, filesIn(root)]).toEqual([1, { old: 'x' }]);
  });

  test.for(['finished', 'stuck'])('a %s one is listed, and undone by name', (state) => {
    const { root, home, expectUndone } = stage('rename-v1-mixed', state, 7, { identify: () => '1' });
    expect(summarize(listJournals(home)[0])).toMatchObject({ items: 6, folders: [root, join(root, 'd')] });
    expectUndone();
  });

  test.for(STEPS.flatMap((done) => ['started', 'stuck'].map((state) => [state, done])))(
    'a %s one with %i steps done is undone',
    ([state, done]) => stage('rename-v1-mixed', state, done).expectUndone(),
  );

  test.for([3, 4])('a started one that ends within its swap, at step %i, needs no numbers', (done) =>
    stage('rename-v1-mixed', 'started', done, { identify: () => '1' }).expectUndone(),
  );

  test('a swap that may or may not have been done is left alone, and kept', () => {
    const { root, home, undo } = stage('rename-v1-mixed', 'started', 7, { identify: () => '1' });
    expect([undo().problems, filesIn(root), listJournals(home).length]).toEqual([
      [expect.stringContaining('it is not known whether')],
      { ...FIRST, ab: 'ba', ba: 'ab' },
      1,
    ]);
  });

  test.for(['finished', 'stuck'])(
    'in a %s one, a stranger that has got the number of a missing item is not that item',
    (state) => {
      const { root, home, path, undo } = stage('rename-v1-mixed', state, 7);
      const number = numberAt(join(root, 'e'));
      fs.renameSync(join(root, 'e'), join(root, 'away'));
      fs.mkdirSync(join(root, 'd'));
      fs.writeFileSync(
        path,
        fs.readFileSync(path, 'utf8').replace(`"${number}"`, `"${numberAt(join(root, 'd'))}"`),
      );
      fs.utimesSync(path, 1, 1);
      expect([undo().problems[0], listJournals(home).length]).toEqual([
        expect.stringContaining('e is no longer there'),
        1,
      ]);
    },
  );

  test('what is in the way is remembered in the present format', () => {
    const { root, undo, saveAll, expectUndone } = stage('rename-v1-mixed', 'finished', 7);
    for (const name of ['1', 'd']) fs.writeFileSync(join(root, name), 'in the way');
    expect([undo().restored, undo().restored]).toEqual([2, 0]);
    for (const name of ['1', 'd']) fs.unlinkSync(join(root, name));
    saveAll();
    expectUndone();
  });
});

describe('format 2', () => {
  test.for(STEPS.flatMap((done) => ['NNNNNNN', 'YYYYYYY', 'YY?NNNN'].map((marks) => [marks, done])))(
    'after a power cut, the marks %s give way to the %i steps that are done',
    ([marks, done]) => {
      const { path, expectUndone } = stage('rename-v2', 'started', done, { marks, identify: identityAt });
      fs.utimesSync(path, 1, 1);
      expectUndone();
    },
  );

  test.for([
    ['YYYYNNN', 4],
    ['YYYYYYY', 7],
  ])('after a restart, the marks %s settle a swap whose files have other identities', ([marks, done]) => {
    const { path, expectUndone } = stage('rename-v2', 'started', done, { marks });
    fs.writeFileSync(path, fs.readFileSync(path, 'utf8').replace(/,"\d+"\]/g, ',"0 0 0"]'));
    fs.utimesSync(path, 1, 1);
    expectUndone();
  });

  test('after a restart, a volume that is not there yet does not pass for one on which nothing was done', () => {
    const { root, path, undo, expectUndone } = stage('rename-v2', 'started', 7, {
      marks: 'NNNNNNN',
      identify: identityAt,
    });
    fs.utimesSync(path, 1, 1);
    fs.renameSync(root, `${root}.away`);
    fs.mkdirSync(root);
    expect(undo().problems).toHaveLength(4);
    fs.rmdirSync(root);
    fs.renameSync(`${root}.away`, root);
    expectUndone();
  });

  test('a file that a kill has left under both its names loses the second', () => {
    const { steps, expectUndone } = stage('rename-v2', 'started', 1, {
      marks: 'Y?NNNNN',
      identify: identityAt,
    });
    fs.linkSync(steps[1][0], steps[1][1]);
    expectUndone();
  });
});
