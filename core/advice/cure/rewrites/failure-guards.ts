import { insertion, type PatternEdit } from '../../../syntax/edits.js';
import { ancestorsOf, type Group, type Item } from '../../../syntax/tree.js';
import { FailureWriter } from '../guards/failure-writer.js';
import type { Outline } from '../outline.js';
import { siblingsOf, withoutPreamble, type Change, type Rewrite } from '../shapes.js';

/**
 * These rewrites leave the pattern as it is, and put *guards* into it. A guard reads ahead once, without backtracking, and
 * matches only where the rest of the pattern is sure to fail. It cuts off nothing but paths that fail, so every match and
 * every group stays the same, whatever the pattern's shape. A verb would have an effect on such a path, and a recursion
 * would run a guard with another rest behind it, so patterns with those get none. A guard also keeps PCRE2 from some
 * optimisations. Those that are known to lose matches are off for the pattern itself too: see `optimiser-bugs.ts`.
 */

/**
 * `^(a|aa)+b` becomes `^(?!(?:[^a]|\z|aa*+(?:[^ab]|\z)))(a|aa)+b`, so an attempt that fails does so at once. A
 * pattern that is not anchored also gets a guard that skips each stretch in which all attempts fail.
 */
export const attemptGuards: Rewrite = (root, outline) => guarded(root, outline, []);

/**
 * Adds guards before each iteration of a loop, and before each run outside a loop. So an attempt that does match leaves a
 * wrong path at its next step.
 */
export const stepGuards: Rewrite = (root, outline) =>
  guarded(
    root,
    outline,
    outline.items.flatMap((item) => {
      if (!isLoop(item) || !ancestorsOf(item.item).every(triesAllPaths)) return [];
      if (item.item.type === 'group') return item.item;
      return item.max > item.min && !ancestorsOf(item).some(isLoop) ? item : [];
    }),
  );

function guarded(root: Item, outline: Outline, steps: Item[]): Change | undefined {
  if (root !== outline.root || outline.verbs.length > 0 || outline.called.length > 0) return undefined;
  const writer = new FailureWriter(outline);
  const lookaheads = leadingLookaheads(outline.root);
  const starts = [outline.root, ...lookaheads].flatMap(firstItemsOf).map(afterAnchor);
  const edits = [
    ...skipGuards(outline.root, lookaheads, writer),
    ...[...new Set([...starts, ...steps])].flatMap((item) => guardBefore(item, writer)),
  ];
  return edits.length > 0 ? { edits: edits.sort((a, b) => a.start - b.start) } : undefined;
}

function guardBefore(item: Item, writer: FailureWriter): PatternEdit[] {
  const failure = writer.from(item);
  if (!failure) return [];
  const guard = `(?!${caseSensitive(failure, item)})`;
  return item.parent?.type === 'repetition'
    ? [insertion(item.start, `(?:${guard}`), insertion(item.end, ')')]
    : [insertion(item.start, guard)];
}

/** A match needs the pattern and each of its leading lookaheads to match, so any of them can rule out a stretch. */
function skipGuards(root: Group, lookaheads: Group[], writer: FailureWriter): PatternEdit[] {
  const [first] = firstItemsOf(root);
  if (!first || !startsAllAlternatives(root)) return [];
  const isAlone = root.alternatives.length === 1;
  if (isAlone && isAnchor(first) && first.text !== '\\b' && !first.flags.includes('m')) return [];
  const place = isAlone ? afterAnchor(first) : first;
  const failures = [...lookaheads, root]
    .filter(startsAllAlternatives)
    .flatMap((group) => writer.throughout(firstItemsOf(group)) ?? []);
  if (failures.length === 0) return [];
  const skips = failures.map((failure) => `${caseSensitive(failure, place)}(*SKIP)(*F)|`);
  return [insertion(place.start, `(?:${skips.join('')})`)];
}

/** The positive lookaheads that every match starts with. */
function leadingLookaheads({ alternatives }: Group): Group[] {
  const lookaheads: Group[] = [];
  for (const item of alternatives.length === 1 ? withoutPreamble(alternatives.flat()) : []) {
    if (item.type === 'group' && item.opener === '(?=') lookaheads.push(item);
    else if (!isAnchor(item)) break;
  }
  return lookaheads;
}

function firstItemsOf({ alternatives }: Group): Item[] {
  return alternatives.flatMap((items) => withoutPreamble(items).slice(0, 1));
}

/** An empty alternative has no first item, and matches everywhere. */
function startsAllAlternatives(group: Group): boolean {
  return firstItemsOf(group).length === group.alternatives.length;
}

/** A guard goes behind a leading anchor, so that it runs only where that holds. */
function afterAnchor(item: Item): Item {
  const siblings = siblingsOf(item);
  return (isAnchor(item) && siblings[siblings.indexOf(item) + 1]) || item;
}

function isAnchor(item: Item): item is Item & { type: 'single' } {
  return item.type === 'single' && ['^', '\\A', '\\b'].includes(item.text);
}

function isLoop(item: Item): item is Item & { type: 'repetition' } {
  return item.type === 'repetition' && item.max > 1;
}

/** An atomic group commits to the first path through it. Cutting that off would let it commit to another. */
function triesAllPaths(holder: Item): boolean {
  if (holder.type === 'repetition') return holder.mode !== 'possessive';
  return holder.type === 'group' && ['plain', 'capture', 'lookahead'].includes(holder.kind);
}

function caseSensitive(pattern: string, { flags }: Item): string {
  return flags.includes('i') ? `(?-i:${pattern})` : pattern;
}
