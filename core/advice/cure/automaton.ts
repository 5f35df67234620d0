import type { Group, Item, Repetition, Single } from '../../syntax/tree.js';
import { isSubset, overlap, type Letters } from './alphabet.js';
import type { Outline } from './outline.js';

/**
 * A state of a pattern's nondeterministic automaton. It stands for "the rest of the pattern, from here". The automaton
 * says whether that rest can match a text, but not by which path. What it cannot express, such as a backreference,
 * becomes an opaque state.
 */
export type State = {
  id: number;
  /**
   * This state's copies in later iterations of a counted repetition. Whatever matches from them also matches from here.
   */
  covers: State[];
} & (
  | { type: 'read'; letters: Letters; next: State }
  | { type: 'fork'; ways: State[] }
  /** An assertion. If `holds` cannot decide, whatever matches from here also matches from `ifUnsure`. */
  | { type: 'test'; holds: Assertion; next: State; ifUnsure: State }
  /** All that is known is that it must first read one of `letters`, or else match nothing and go on at `ifEmpty`. */
  | { type: 'opaque'; letters: Letters; ifEmpty?: State }
);

/** Takes the letters around a position. `before` is `undefined` if unknown, and `after` is 0 at the end of the text. */
type Assertion = (before: Letters | undefined, after: Letters) => boolean | undefined;

type StateFields<Kind> = Kind extends unknown ? Omit<Kind, 'id' | 'covers'> : never;

/** A repetition's choice between another iteration and leaving the loop. */
export interface LoopChoice {
  again: State;
  leave: State;
}

/** A counted repetition that would need more states than this is made opaque. */
export const MAX_UNROLLED = 600;

export class Automaton {
  private readonly states: State[] = [];
  /** The accepting state, which matches any remaining text. */
  readonly success: State;
  readonly start: State;
  /**
   * The choices of each repetition, and below of each group. An item can have several: one in each iteration of an
   * enclosing `{3}`, and one for a recursion into its group.
   */
  readonly loopChoices = new Map<Repetition, LoopChoice[]>();
  readonly choices = new Map<Group, State[][]>();
  /** The states at which each item is entered. */
  readonly entries = new Map<Item, State[]>();
  private readonly unknown: State;
  private readonly enclosed = new Set<Item>();

  /**
   * With a group as its `root`, the automaton is that of the group alone. `view` may put another item in the place of
   * each.
   */
  constructor(
    private readonly outline: Outline,
    root = outline.root,
    private readonly view = (item: Item): Item => item,
  ) {
    const { all } = outline.alphabet;
    const success = this.add({ type: 'read', letters: all, next: undefined as never });
    this.success = Object.assign(success, { next: success });
    this.unknown = this.add({ type: 'opaque', letters: all, ifEmpty: success });
    this.start = this.alternatives(root, success);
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
    const entry = this.build(this.view(item), next);
    const entries = this.entries.get(item) ?? [];
    this.entries.set(item, entries);
    entries.push(entry);
    return entry;
  }

  private build(item: Item, next: State): State {
    if (item.type === 'character') return this.read(this.outline.alphabet.lettersOf(item), next);
    if (item.type === 'single') return this.single(item, next);
    if (item.type === 'repetition') return this.repetition(item, next);
    if (item.kind === 'plain' || item.kind === 'capture' || this.outline.oneOf(item) !== undefined)
      return this.alternatives(item, next);
    const lookahead = this.lookahead(item, next);
    if (lookahead) return lookahead;
    // An atomic group or a lookahead commits to the first path that reaches its own end, whatever follows.
    const end = item.kind === 'atomic' || item.kind === 'lookahead' ? this.success : this.unknown;
    return this.opaque(item, next, () => this.alternatives(item, end));
  }

  /**
   * A lookahead can be expressed if it tests one character, or if it is positive and ends the pattern. The latter is read
   * like a plain group, so the automaton then says whether there is a match, but not where it ends.
   */
  private lookahead(group: Group, next: State): State | undefined {
    const isPositive = group.opener === '(?=';
    if (isPositive && next === this.success) return this.alternatives(group, next);
    if (!isPositive && group.opener !== '(?!') return undefined;
    const letters = this.outline.oneOf({ ...group, kind: 'plain' });
    return letters === undefined
      ? undefined
      : this.test((_, after) => overlap(after, letters) === isPositive, next);
  }

  private alternatives(group: Group, next: State): State {
    const ways = group.alternatives.map((items) =>
      items.reduceRight((rest, item) => this.item(item, rest), next),
    );
    this.choices.set(group, [...(this.choices.get(group) ?? []), ways]);
    return this.add({ type: 'fork', ways });
  }

  /**
   * Adds an opaque state for an item. `addInside` runs once for the item, and builds separate states for its content,
   * which the surrounding states do not lead to.
   */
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

  /**
   * Builds states for every iteration. Leaving the loop early goes on at `leave`, and after the last iteration at
   * `next`.
   */
  private unroll(repetition: Repetition, leave: State, next: State): State {
    const { item, min, max } = repetition;
    const loopChoices = this.loopChoices.get(repetition) ?? [];
    this.loopChoices.set(repetition, loopChoices);
    // Iterations are built from the last to the first. Each has its states in the same order, so they pair up by index.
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
      loopChoices.push({ again, leave });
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
    if (text === '\\R') return this.lineEnd(next);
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

  /** `\R` takes a CRLF whole. A pattern that gives it other line ends is never rewritten. */
  private lineEnd(next: State): State {
    const { cr, lf } = this.outline.alphabet;
    const fromLf = this.read(lf, next);
    const crAlone = this.read(
      cr,
      this.test((_, after) => after !== lf, next),
    );
    return this.add({ type: 'fork', ways: [fromLf, this.read(cr, fromLf), crAlone] });
  }

  /**
   * `$` without `(?m)` matches before a newline only if that ends the text, which one letter of lookahead cannot tell.
   * If nothing follows it in the pattern, it can read that newline instead.
   */
  private endOfText(next: State): State {
    const { newline, cr, lf } = this.outline.alphabet;
    const end = this.test((_, after) => after === 0n, this.success);
    const crlf = isSubset(cr | lf, newline) ? [this.read(cr, this.read(lf, end))] : [];
    const lastNewline = this.add({ type: 'fork', ways: [this.read(newline, end), ...crlf] });
    if (next === this.success) return this.add({ type: 'fork', ways: [end, lastNewline] });
    return this.test((_, after) => (overlap(after, newline) ? undefined : after === 0n), next, lastNewline);
  }
}

/** About how many states an item needs. */
export function sizeOf(item: Item): number {
  if (item.type === 'repetition')
    return sizeOf(item.item) * Math.max(item.max === Infinity ? item.min + 1 : item.max, 1);
  return item.type === 'group' ? item.alternatives.flat().reduce((sum, own) => sum + sizeOf(own), 1) : 1;
}

/**
 * The states that follow one without reading a character, between the letters `before` and `after`. What cannot be decided
 * leads on only if `isHopeful`.
 */
export function stepsFrom(
  state: State,
  before: Letters | undefined,
  after: Letters,
  isHopeful: boolean,
): State[] {
  if (state.type === 'fork') return state.ways;
  if (state.type === 'opaque') return isHopeful && state.ifEmpty ? [state.ifEmpty] : [];
  if (state.type === 'read') return [];
  const holds = state.holds(before, after);
  return holds ? [state.next] : holds === undefined && isHopeful ? [state.ifUnsure] : [];
}

/** The states that follow these on reading a letter. `afterOpaque` are those that follow an opaque one. */
export function afterReading(states: Set<State>, letter: Letters, afterOpaque: State[]): State[] {
  return [...states].flatMap((state) => {
    if (state.type === 'read') return overlap(state.letters, letter) ? state.next : [];
    return state.type === 'opaque' && overlap(state.letters, letter) ? afterOpaque : [];
  });
}

/** A key for a set of states. */
export function idsOf(states: State[]): string {
  return [...new Set(states.map(({ id }) => id))].sort().join();
}
