import { holdersOf, type Item } from '../../syntax/tree.js';
import { overlap, type Letters } from './alphabet.js';
import { Automaton, type State } from './automaton.js';
import type { Outline } from './outline.js';

/**
 * PCRE2 takes the first way that succeeds. So a way can be cut off if an earlier one succeeds on every text on which
 * it does: it is never the one taken, and no match and no group changes. This decides that, by walking through all
 * texts at once, a letter at a time. Where it cannot be sure, the later way is taken to succeed and the earlier ones
 * to fail, so it may miss a true claim but never grants a false one.
 */

export interface Claim {
  /** The item at which the ways part. */
  at: Item;
  later: State;
  earlier: State[];
  /** The claim is only about texts that start with a letter of each of these in turn. */
  given?: Letters[];
  /** The character before the text is one of these. */
  before?: Letters;
}

/** Where both sides stand after some text. */
interface Position {
  later: State[];
  earlier: State[];
  given: number;
  before: Letters | undefined;
}

/** It is shared by all the claims of one diagnosis, and counts states, so that the answers never depend on time. */
export interface Budget {
  left: number;
}

const MAX_POSITIONS = 3000;

export class Prover {
  readonly automaton: Automaton;
  private readonly letters: Letters[];

  constructor(
    private readonly outline: Outline,
    private readonly budget: Budget,
  ) {
    this.automaton = new Automaton(outline);
    this.letters = outline.alphabet.samples.map((_, index) => 1n << BigInt(index));
  }

  /** Whether one of the earlier ways succeeds wherever the later one does. */
  isCovered({ at, later, earlier, given = [], before }: Claim): boolean {
    // A verb on a way that fails still has an effect, and the alternatives of a lookbehind start at different places.
    const isBehind = [at, ...holdersOf(at)].some(
      (item) => item.type === 'group' && item.kind === 'lookbehind',
    );
    if (isBehind || this.outline.hasVerbAround(at)) return false;
    const sharesStates = !this.dependsOnCaptures(at);
    const befores =
      before === undefined ? [undefined] : this.letters.filter((letter) => overlap(letter, before));
    const queue = befores.map((letter): Position => ({
      later: [later],
      earlier,
      given: 0,
      before: this.kindOf(letter),
    }));
    const seen = new Set<string>();

    for (const position of queue) {
      if (this.budget.left < 0 || queue.length > MAX_POSITIONS) return false;
      const wanted = given[position.given];
      const afters =
        wanted === undefined ? [0n, ...this.letters] : this.letters.filter((own) => overlap(own, wanted));
      for (const after of afters) {
        const next = this.advance(position, after, sharesStates);
        if (next === 'uncovered') return false;
        if (next.later.length === 0) continue;
        next.given = Math.min(next.given, given.length);
        const key = [idsOf(next.later), idsOf(next.earlier), next.given, next.before].join(' ');
        if (seen.has(key)) continue;
        seen.add(key);
        queue.push(next);
      }
    }
    return true;
  }

  /** Whether a way may succeed at all. */
  isPossible(claim: Omit<Claim, 'earlier'>): boolean {
    return !this.isCovered({ ...claim, earlier: [] });
  }

  /** Whether a way may fail, which is the only time that PCRE2 comes back for another. */
  mayFail({ way, ...place }: Pick<Claim, 'at' | 'given'> & { way: State }): boolean {
    return !this.isCovered({ ...place, later: this.automaton.success, earlier: [way] });
  }

  /** Two ways that meet in one state go on alike, unless they may have captured different text for later use. */
  private dependsOnCaptures(at: Item): boolean {
    const { referenced, called, tokens } = this.outline;
    if (!tokens.some(({ kind, reference }) => reference !== undefined && kind !== 'recursion')) return false;
    const { start } = holdersOf(at).findLast(({ type }) => type === 'repetition') ?? at;
    return called.length > 0 || referenced.some(({ end }) => end > start);
  }

  private advance(position: Position, after: Letters, sharesStates: boolean): Position | 'uncovered' {
    const { success } = this.automaton;
    const earlier = this.reach(position.earlier, position.before, after);
    const covered = new Set(sharesStates ? earlier : []);
    for (const state of covered) state.covers.forEach((other) => covered.add(other));
    this.budget.left -= covered.size;
    const later = earlier.has(success)
      ? new Set<State>()
      : this.reach(position.later, position.before, after, covered);
    if (after === 0n && later.has(success)) return 'uncovered';

    const read = (states: Set<State>, afterOpaque: State[]): State[] =>
      [...states].flatMap((state) => {
        if (state.type === 'read') return overlap(state.letters, after) ? state.next : [];
        return state.type === 'opaque' && overlap(state.letters, after) ? afterOpaque : [];
      });
    return {
      later: read(later, [success]),
      earlier: read(earlier, []),
      given: position.given + 1,
      before: this.kindOf(after),
    };
  }

  /**
   * The states that lie ahead without reading. The earlier side stops where it is unsure. The later side, for which
   * `covered` is given, goes on there, and drops the states that the earlier side has reached too.
   */
  private reach(
    from: State[],
    before: Letters | undefined,
    after: Letters,
    covered?: Set<State>,
  ): Set<State> {
    const reached = new Set<State>();
    const pending = [...from];
    for (let state = pending.pop(); state; state = pending.pop()) {
      this.budget.left--;
      if (reached.has(state) || covered?.has(state)) continue;
      reached.add(state);
      if (state.type === 'fork') pending.push(...state.ways);
      if (state.type === 'opaque' && covered && state.ifEmpty) pending.push(state.ifEmpty);
      if (state.type !== 'test') continue;
      const holds = state.holds(before, after);
      if (holds) pending.push(state.next);
      else if (holds === undefined && covered) pending.push(state.ifUnsure);
    }
    return reached;
  }

  /** Anchors ask of the character before only whether it is of a word or a newline. */
  private kindOf(letter: Letters | undefined): Letters | undefined {
    const { word, newline } = this.outline.alphabet;
    return letter === undefined ? undefined : ([word, newline].find((kind) => overlap(kind, letter)) ?? 0n);
  }
}

function idsOf(states: State[]): string {
  return [...new Set(states.map(({ id }) => id))].sort().join();
}
