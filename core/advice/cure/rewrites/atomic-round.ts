import { itemsIn, type Group } from '../../../syntax/tree.js';
import { overlap } from '../alphabet.js';
import { Automaton, idsOf, type State } from '../automaton.js';
import type { Outline } from '../outline.js';
import { isSimple, madeAtomic, type Rewrite } from '../shapes.js';

const MAX_STATE_SETS = 500;

/**
 * `((.*)?\n)*\d` becomes `((?>(.*)?\n))*\d`.
 *
 * No text that an iteration matches is the start of another such text. So all paths through an iteration end at the same
 * position, and where the rest of the pattern has failed after the first, it fails after each other.
 */
export const atomicRound: Rewrite = (loop, outline) => {
  if (loop.type !== 'repetition' || loop.mode === 'possessive' || loop.max < 2) return undefined;
  const group = loop.item;
  if (group.type !== 'group' || !isSimple(group) || outline.isPinned(loop) || outline.hasVerbAround(loop))
    return undefined;
  const hasChoice = itemsIn(group).some((own) =>
    own.type === 'group' ? own.alternatives.length > 1 : own.type === 'repetition' && own.max > own.min,
  );
  if (!hasChoice || !hasOneEnd(group, outline)) return undefined;
  return { edits: madeAtomic({ start: group.start + group.opener.length, end: group.end - 1 }) };
};

/** Walks the group's own automaton over all texts. Assertions are taken to hold, which can only add further ends. */
function hasOneEnd(group: Group, outline: Outline): boolean {
  const { start, success } = new Automaton(outline, group);
  const queue = [closureOf([start])];
  const seen = new Set<string>();
  for (const states of queue) {
    const isUnclear = states.some(({ type }) => type === 'opaque') || queue.length > MAX_STATE_SETS;
    if (isUnclear || (states.includes(success) && states.length > 1)) return false;
    if (states.includes(success)) continue;
    for (const letter of outline.alphabet.letters) {
      const next = closureOf(
        states.flatMap((state) =>
          state.type === 'read' && overlap(state.letters, letter) ? state.next : [],
        ),
      );
      const key = idsOf(next);
      if (!seen.has(key)) queue.push(next);
      seen.add(key);
    }
  }
  return true;
}

/** The reading and opaque states that can be reached without reading a character. */
function closureOf(from: State[]): State[] {
  const reached = new Set(from);
  for (const state of reached) {
    if (state.type === 'fork') state.ways.forEach((way) => reached.add(way));
    if (state.type === 'test') reached.add(state.next);
  }
  return [...reached].filter(({ type }) => type === 'read' || type === 'opaque');
}
