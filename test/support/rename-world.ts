import fs from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { applyChanges } from '../../core/rename/apply/apply.js';
import { listJournals } from '../../core/rename/journal/history.js';
import { collectItems } from '../../core/rename/planning/items.js';
import { undoRename } from '../../core/rename/undo/undo.js';
import { runWithoutYielding } from '../../core/runtime/yielding.js';
import { PathTree, type PathNode } from '../../main/desktop/rename/path-tree.js';
import { planChanges } from './at-once.js';
import { killAt } from './kill-switch.js';
import { filesIn } from './processes.js';

/**
 * A tree of real files, and all that may happen to it between a rename and its undo. Each file holds its first path,
 * and so does a file `.folder` in each folder, which is never renamed.
 */

const NAMES = ['a', 'b', 'c', 'd'];
const LABEL = '.folder';
const STRANGER = 'a stranger';

const { tree } = fc.letrec((tie) => ({
  tree: fc.dictionary(fc.constantFrom(...NAMES), fc.oneof({ maxDepth: 2 }, fc.constant(null), tie('tree')), {
    minKeys: 1,
  }),
}));
const pick = fc.nat(1000);
const kill = fc.oneof(fc.constant(Infinity), fc.nat(24), fc.nat(90));
const event = (type: string, weight: number, members = {}) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), ...members }),
});
/** Whatever takes these names to others makes chains, swaps and longer cycles. */
const ALL_NAMES = [...NAMES, 'e', 'f'];
const renaming = {
  names: fc.shuffledSubarray(ALL_NAMES, { minLength: ALL_NAMES.length }),
  capitals: fc.subarray(ALL_NAMES),
  caseAlone: fc.nat(4).map((number) => number === 0),
  kill,
};

export const story = fc.record({
  tree,
  first: event('rename', 1, renaming).arbitrary,
  events: fc.array(
    fc.oneof(
      event('rename', 2, renaming),
      event('undo', 6, { kill }),
      event('save', 3, { pick }),
      event('saveAll', 1),
      event('moveAway', 3, { pick }),
      event('moveBack', 2),
      event('takeName', 3, { pick, name: fc.constantFrom(...ALL_NAMES) }),
      event('freeNames', 1),
      event('remount', 2),
    ),
    { maxLength: 16, size: 'max' },
  ),
});

const identify = (content: string) => content.replace(/\+*$/, '');

export class World {
  /** How often the hard things have happened, to show that a run was no empty one. */
  static seen = { killedInCycle: 0, killedUndo: 0, blockedUndo: 0 };

  private readonly root: string;
  private readonly outside: string;
  /** What each file holds by now, by its first path. */
  private readonly contents = new Map<string, string>();
  /** The tree before each rename that is not yet undone. */
  private readonly before: Record<string, string>[] = [];
  private away: { folder: string; name: string; kept: string }[] = [];
  private strangers = 0;
  /** A kill may have left a step in doubt in one of the journals. */
  private inDoubt = false;
  private readonly tree = new PathTree();
  /** By their first paths, the files that are followed as the Rename view's are. */
  private readonly followed = new Map<string, PathNode>();
  private readonly follow = (folder, from, to) => this.tree.find(folder)?.renameChild(from, to);

  constructor(
    private readonly base: string,
    private readonly home: string,
    private readonly remountVolume?: () => void,
  ) {
    [this.root, this.outside] = [join(base, 'tree'), join(base, 'outside')];
    for (const folder of [this.root, this.outside, home]) {
      fs.rmSync(folder, { recursive: true, force: true });
      fs.mkdirSync(folder);
    }
  }

  play({ tree, first, events }) {
    this.plant('', tree);
    const atFirst = this.layout();
    for (const path in atFirst) this.followed.set(path, this.tree.nodeAt(join(this.root, path)));
    for (const event of [first, ...events]) {
      this[event.type](event);
      this.checkContents();
      if (!this.inDoubt) this.checkFollowed();
    }
    this.freeNames();
    while (this.away.length > 0) this.moveBack();
    while (this.before.length > 0) expect(this.undo({ kill: Infinity })).toEqual([]);
    this.checkContents();
    this.checkFollowed();
    expect([this.layout(), listJournals(this.home)]).toEqual([atFirst, []]);
  }

  rename({ names, capitals, caseAlone, kill }) {
    // A rename of strangers, or into the place of what is away, would make them part of the story.
    if (!this.isClear()) return;
    const newName = (name: string) => {
      const lower = caseAlone ? name.toLowerCase() : names[ALL_NAMES.indexOf(name.toLowerCase())];
      return lower === undefined || name[0] === '.'
        ? name
        : capitals.includes(lower)
          ? lower.toUpperCase()
          : lower;
    };
    const { items } = runWithoutYielding(collectItems([`${this.root}/.`], { recursive: true }));
    const changes = planChanges(this.home, items, newName);
    if (changes.length === 0 || changes.some(({ problem }) => problem)) return;

    // Only an undo tells of the step that a kill left in doubt.
    if (this.inDoubt) this.followed.clear();
    const before = this.layout();
    if (!killAt(kill, () => runWithoutYielding(applyChanges(this.home, changes, this.follow))))
      this.inDoubt = true;
    if (listJournals(this.home).length > this.before.length) this.before.push(before);
    else expect(this.layout()).toEqual(before);
    if (this.hasSpare()) World.seen.killedInCycle++;
  }

  undo({ kill }) {
    const [newest] = listJournals(this.home);
    if (!newest) return;
    const [wasClear, hadSpare] = [this.isClear(), this.hasSpare()];
    let problems: string[];
    const survived = killAt(kill, () => ({ problems } = runWithoutYielding(undoRename(newest, this.follow))));
    const isGone = listJournals(this.home).length < this.before.length;
    if (!survived) World.seen.killedUndo++;
    else if (!isGone) World.seen.blockedUndo++;

    if (survived) expect(isGone).toBe(problems.length === 0);
    if (survived && wasClear) expect(problems).toEqual([]);
    if (survived && !hadSpare && !this.inDoubt) expect(this.hasSpare()).toBe(false);
    if (isGone) expect(this.before.pop()).toMatchObject(this.layout());
    this.inDoubt = !survived || (this.inDoubt && this.before.length > 0);
    return problems;
  }

  /** As an editor saves: a new file takes the old one's place. */
  save({ pick }) {
    const paths = Object.keys(this.layout());
    this.saveFile(paths[pick % paths.length]);
  }

  saveAll() {
    Object.keys(this.layout()).forEach((path) => this.saveFile(path));
  }

  moveAway({ pick }) {
    // Where a step is in doubt, a stranger beside an item that is away cannot be told from that item.
    if (this.inDoubt && this.strangers > 0) return;
    const paths = Object.keys(this.layout()).map((path) => path.replace(`/${LABEL}`, ''));
    const path = join(this.root, paths[pick % paths.length]);
    if (path === join(this.root, LABEL)) return;
    const kept = join(this.outside, String(this.away.length));
    const folder = identify(fs.readFileSync(join(dirname(path), LABEL), 'utf8'));
    this.away.push({ folder, name: path.slice(dirname(path).length + 1), kept });
    fs.renameSync(path, kept);
  }

  /** Into the same folder, whatever that is called by now. Its name there must not have been given away. */
  moveBack() {
    const { folder, name, kept } = this.away.pop() ?? {};
    if (!kept) return;
    const [label] = Object.entries(this.layout()).find(([, first]) => first === folder);
    const path = join(this.root, dirname(label), name);
    expect(fs.existsSync(path)).toBe(false);
    fs.renameSync(kept, path);
  }

  takeName({ pick, name }) {
    if (this.inDoubt && this.away.length > 0) return;
    // What has an item's name is that item to an undo, as the file that an editor has saved is.
    if (this.away.some((item) => item.name.toLowerCase() === name)) return;
    const labels = Object.keys(this.layout()).filter((path) => path.endsWith(LABEL));
    const path = join(this.root, dirname(labels[pick % labels.length]), name);
    if (fs.existsSync(path)) return;
    fs.writeFileSync(path, STRANGER);
    this.strangers++;
  }

  freeNames() {
    for (const [path, content] of Object.entries(filesIn(this.base)))
      if (content === STRANGER) fs.unlinkSync(join(this.base, path));
    this.strangers = 0;
  }

  remount() {
    this.remountVolume?.();
  }

  private isClear() {
    return this.away.length === 0 && this.strangers === 0;
  }

  private hasSpare() {
    return Object.keys(filesIn(this.root)).some((path) => path.includes('.xypcre-'));
  }

  private plant(folder: string, entries) {
    fs.mkdirSync(join(this.root, folder), { recursive: true });
    for (const [name, inside] of Object.entries({ ...entries, [LABEL]: null })) {
      if (inside) this.plant(`${folder}${name}/`, inside);
      else this.write(folder + name, folder + name);
    }
  }

  private write(path: string, content: string) {
    this.contents.set(identify(content), content);
    fs.writeFileSync(join(this.root, path), content);
  }

  private saveFile(path: string) {
    this.write('saving', `${fs.readFileSync(join(this.root, path), 'utf8')}+`);
    fs.renameSync(join(this.root, 'saving'), join(this.root, path));
  }

  /** The first path of each of our files in the tree, by its present one. */
  private layout(): Record<string, string> {
    const ours = Object.entries<string>(filesIn(this.root)).filter(([, content]) => content !== STRANGER);
    return Object.fromEntries(ours.map(([path, content]) => [path, identify(content)]));
  }

  private checkFollowed() {
    for (const [path, first] of Object.entries(this.layout()))
      if (this.followed.has(first)) expect(this.followed.get(first).path).toBe(join(this.root, path));
  }

  private checkContents() {
    const found = Object.values(filesIn(this.base)).filter((content) => content !== '');
    expect(found.sort()).toEqual([...this.contents.values(), ...Array(this.strangers).fill(STRANGER)].sort());
  }
}
