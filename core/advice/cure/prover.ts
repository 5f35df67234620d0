import { ancestorsOf, type Item } from '../../syntax/tree.js';
import { overlap, type Letters } from './alphabet.js';
import { afterReading, Automaton, idsOf, stepsFrom, type State } from './automaton.js';
import type { Outline } from './outline.js';

/**
 * A claim that the `later` path of a choice is redundant, because an `earlier` path matches every text that it does.
 * PCRE2 takes the first path that matches, so a redundant one can be cut off without changing any match or group.
 *
 * The prover checks a claim by walking the automaton over all texts at once, a letter at a time. Where it cannot be
 * sure, it assumes that the later path matches and the earlier ones fail. So it may reject a true claim, but it never
 * accepts a false one.
 */

export interface Claim {
  /** The item at which the paths diverge. */
  at: Item;
  later: State;
  earlier: State[];
  /**
   * Limits the claim to texts whose first character is in the first of these sets, the second in the second, and so on.
   */
  given?: Letters[];
  /** The character before the text is one of these. */
  before?: Letters;
}

/** The states that the later path and the earlier paths are in after reading the same text. */
interface Position {
  later: State[];
  earlier: State[];
  /** How many of the claim's `given` sets have been read. */
  given: number;
  before: Letters | undefined;
}

/** The number of state visits that one diagnosis has left. Counting visits, not time, makes the answers repeatable. */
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
    this.letters = outline.alphabet.letters;
  }

  /** Whether one of the earlier paths matches every text that the later one does. */
  isCovered({ at, later, earlier, given = [], before }: Claim): boolean {
    // A verb has an effect even on a path that fails, and the alternatives of a lookbehind start at different
    // positions.
    const isBehind = [at, ...ancestorsOf(at)].some(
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
      before: letter && this.outline.alphabet.kindOf(letter),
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

  /** Whether a path may match any text at all. */
  isPossible(claim: Omit<Claim, 'earlier'>): boolean {
    return !this.isCovered({ ...claim, earlier: [] });
  }

  /** Whether a path may fail. Only then does PCRE2 backtrack to the next one. */
  mayFail({ path, ...place }: Pick<Claim, 'at' | 'given'> & { path: State }): boolean {
    return !this.isCovered({ ...place, later: this.automaton.success, earlier: [path] });
  }

  /**
   * Two paths that reach the same state behave alike from there, unless a backreference or a condition later reads a
   * group that they captured differently.
   */
  private dependsOnCaptures(at: Item): boolean {
    const { referenced, called, tokens } = this.outline;
    if (!tokens.some(({ kind, reference }) => reference !== undefined && kind !== 'recursion')) return false;
    const { start } = ancestorsOf(at).findLast(({ type }) => type === 'repetition') ?? at;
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

    return {
      later: afterReading(later, after, [success]),
      earlier: afterReading(earlier, after, []),
      given: position.given + 1,
      before: this.outline.alphabet.kindOf(after),
    };
  }

  /**
   * The states that can be reached without reading a character. For the earlier paths, an undecided assertion counts as
   * failing. For the later path, which passes `covered`, it counts as holding, and states in `covered` are dropped.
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
      pending.push(...stepsFrom(state, before, after, covered !== undefined));
    }
    return reached;
  }
}
