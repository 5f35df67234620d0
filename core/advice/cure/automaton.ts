import type { Group, Item, Repetition, Single } from '../../syntax/tree.js';
import { overlap, type Letters } from './alphabet.js';
import type { Outline } from './outline.js';

/**
 * A pattern as states, each of which stands for "the rest of the pattern, from here". It says whether that rest can
 * succeed on a text, and not in which way. What it cannot express, such as a backreference, is an opaque state.
 */
export type State = {
  id: number;
  /** The same place with fewer rounds left, from where no more can succeed than from here. */
  covers: State[];
} & (
  | { type: 'read'; letters: Letters; next: State }
  | { type: 'fork'; ways: State[] }
  /** Where the answer is `undefined`, whatever succeeds from here also succeeds from `ifUnsure`. */
  | { type: 'test'; holds: Assertion; next: State; ifUnsure: State }
  /** It fails unless it reads one of `letters` first, or reads nothing and goes on at `ifEmpty`. */
  | { type: 'opaque'; letters: Letters; ifEmpty?: State }
);

/** `before` is `undefined` where it is not known, and `after` is 0 at the end of the text. */
type Assertion = (before: Letters | undefined, after: Letters) => boolean | undefined;

type StateFields<Kind> = Kind extends unknown ? Omit<Kind, 'id' | 'covers'> : never;

/** The two ways on from a place where a repetition may go round again. */
export interface Turn {
  again: State;
  leave: State;
}

/** A counted repetition that would take more states than this is opaque. */
const MAX_UNROLLED = 600;

export class Automaton {
  private readonly states: State[] = [];
  /** It succeeds on any text. */
  readonly success: State;
  readonly start: State;
  /** An item has states for each place where it stands: in each round of `{3}`, and in a group that is called. */
  readonly turns = new Map<Repetition, Turn[]>();
  readonly choices = new Map<Group, State[][]>();
  private readonly unknown: State;
  private readonly enclosed = new Set<Item>();

  constructor(private readonly outline: Outline) {
    const { all } = outline.alphabet;
    const success = this.add({ type: 'read', letters: all, next: undefined as never });
    this.success = Object.assign(success, { next: success });
    this.unknown = this.add({ type: 'opaque', letters: all, ifEmpty: success });
    this.start = this.alternatives(outline.root, success);
    for (const group of new Set(outline.called)) this.alternatives(group, this.unknown);
  }

  read(letters: Letters, next: State): State {
    return this.add({ type: 'read', letters, next });
  }

  private add(fields: StateFields<State>): State {
    const state = { id: this.states.length, covers: [], ...fields };
    this.states.push(state);
    return state;
  }

  private test(holds: Assertion, next: State, ifUnsure = next): State {
    return this.add({ type: 'test', holds, next, ifUnsure });
  }

  private item(item: Item, next: State): State {
    if (item.type === 'character') return this.read(this.outline.alphabet.lettersOf(item), next);
    if (item.type === 'single') return this.single(item, next);
    if (item.type === 'repetition') return this.repetition(item, next);
    if (item.kind === 'plain' || item.kind === 'capture' || this.outline.oneOf(item) !== undefined)
      return this.alternatives(item, next);
    // An atomic group or a lookahead takes the first way to its own end, whatever follows.
    const end = item.kind === 'atomic' || item.kind === 'lookahead' ? this.success : this.unknown;
    return this.opaque(item, next, () => this.alternatives(item, end));
  }

  private alternatives(group: Group, next: State): State {
    const ways = group.alternatives.map((items) =>
      items.reduceRight((rest, item) => this.item(item, rest), next),
    );
    this.choices.set(group, [...(this.choices.get(group) ?? []), ways]);
    return this.add({ type: 'fork', ways });
  }

  /** What is inside gets states of its own, once, which the states around it do not lead to. */
  private opaque(item: Item, next: State, addInside?: () => unknown): State {
    if (!this.enclosed.has(item)) {
      this.enclosed.add(item);
      addInside?.();
    }
    const { letters, mayBeEmpty } = this.outline.openingOf([item]);
    return this.add({ type: 'opaque', letters, ifEmpty: mayBeEmpty ? next : undefined });
  }

  private repetition(repetition: Repetition, next: State): State {
    const { item, mode } = repetition;
    if (sizeOf(repetition) > MAX_UNROLLED)
      return this.opaque(repetition, next, () => this.item(item, this.unknown));
    if (mode !== 'possessive') return this.unroll(repetition, next, next);
    const letters = this.outline.oneOf(item);
    if (letters === undefined)
      return this.opaque(repetition, next, () => this.unroll(repetition, this.success, this.success));
    return this.unroll(
      repetition,
      this.test((_, after) => !overlap(after, letters), next),
      next,
    );
  }

  /** `leave` is the way on while more rounds are allowed, and `next` the one after the last. */
  private unroll(repetition: Repetition, leave: State, next: State): State {
    const { item, min, max } = repetition;
    const turns = this.turns.get(repetition) ?? [];
    this.turns.set(repetition, turns);
    // Rounds are made from the last to the first, each with its states in the same order.
    let later: State[] = [];
    const round = (afterRound: State, mayBeLast: boolean): State => {
      const first = this.states.length;
      const entry = this.item(item, afterRound);
      const own = this.states.slice(first);
      if (mayBeLast && own.length === later.length)
        own.forEach((state, index) => state.covers.push(later[index] as State));
      later = own;
      return entry;
    };
    const isBounded = max !== Infinity && leave === next;
    const turn = (afterRound?: State): State => {
      const ways: State[] = [];
      const fork = this.add({ type: 'fork', ways });
      const again = round(afterRound ?? fork, isBounded);
      ways.push(again, leave);
      turns.push({ again, leave });
      return fork;
    };
    let state = max === Infinity ? turn() : next;
    for (let count = min; count < max && max !== Infinity; count++) state = turn(state);
    for (let count = min; count > 0; count--) state = round(state, isBounded && count === min);
    return state;
  }

  private single(single: Single, next: State): State {
    const { token, text, flags } = single;
    if (['flags', 'setting', 'callout'].includes(token.kind) || text === '\\K') return next;
    const { word, newline } = this.outline.alphabet;
    const byLine = flags.includes('m');
    if (text === '\\z') return this.test((_, after) => after === 0n, next);
    if (text === '$' && byLine) return this.test((_, after) => after === 0n || overlap(after, newline), next);
    if (text === '$' || text === '\\Z') return this.endOfText(next);
    if (text === '^' && byLine)
      return this.test(
        (before) => (before === undefined || overlap(before, newline) ? undefined : false),
        next,
      );
    if (text === '^' || text === '\\A')
      return this.test((before) => (before === undefined ? undefined : false), next);
    if (text !== '\\b' && text !== '\\B') return this.opaque(single, next);
    const isEdge = text === '\\b';
    return this.test(
      (before, after) =>
        before === undefined ? undefined : (overlap(before, word) !== overlap(after, word)) === isEdge,
      next,
    );
  }

  /** Before a newline, `$` holds only if that is the last thing in the text, and one letter ahead does not show that. */
  private endOfText(next: State): State {
    const { newline, lf } = this.outline.alphabet;
    const end = this.test((_, after) => after === 0n, this.success);
    const lastNewline = this.read(newline, this.add({ type: 'fork', ways: [end, this.read(lf, end)] }));
    return this.test((_, after) => (overlap(after, newline) ? undefined : after === 0n), next, lastNewline);
  }
}

function sizeOf(item: Item): number {
  if (item.type === 'repetition')
    return sizeOf(item.item) * Math.max(item.max === Infinity ? item.min + 1 : item.max, 1);
  return item.type === 'group' ? item.alternatives.flat().reduce((sum, own) => sum + sizeOf(own), 1) : 1;
}
