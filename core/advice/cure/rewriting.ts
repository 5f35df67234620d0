import type { PatternOptions } from '../../../protocol/contract.js';
import type { Engine } from '../../pcre/engine.js';
import { applyEdits, type PatternEdit } from '../../syntax/edits.js';
import type { Token } from '../../syntax/token.js';
import type { Range } from '../../syntax/tree.js';
import { startsAlikeInCrlf } from './crlf.js';
import { isFit } from './is-fit.js';
import { Outline, outlineOf } from './outline.js';
import { Prover, type Budget } from './prover.js';
import type { Change, Rewrite } from './shapes.js';

const MAX_CHANGES = 40;
/** The prover's budget for one pattern: about half a second's work. */
const STATE_VISITS = 3_000_000;

/** A pattern that has been rewritten zero or more times, and still has the same matches as the original. */
export class Rewriting {
  private readonly prover: Prover;

  private constructor(
    readonly outline: Outline,
    /** The numbers of the groups that may now capture different text than in the original. */
    readonly changedGroups: number[],
    private readonly budget: Budget,
  ) {
    this.prover = new Prover(outline, budget);
  }

  /** Starts from a valid pattern. Returns `undefined` if it is one that cannot safely be rewritten. */
  static of(engine: Engine, given: string, options: PatternOptions): Rewriting | undefined {
    const outline = outlineOf(engine, given, options);
    return outline && isFit(outline) ? new Rewriting(outline, [], { left: STATE_VISITS }) : undefined;
  }

  get source(): string {
    return this.outline.source;
  }

  /** Yields each pattern that results from applying the rewrite at one item. */
  *variants(rewrite: Rewrite): Generator<Rewriting> {
    for (const item of this.outline.items) {
      const change = this.budget.left > 0 ? rewrite(item, this.outline, this.prover) : undefined;
      const changed = change && this.changedBy(change);
      if (changed) yield changed;
    }
  }

  /** Applies the first of these rewrites that fits, once. */
  once(...rewrites: Rewrite[]): Rewriting | undefined {
    for (const rewrite of rewrites) for (const changed of this.variants(rewrite)) return changed;
    return undefined;
  }

  /** Applies these rewrites until none fits any more. */
  fully(rewrites: Rewrite[], changesLeft = MAX_CHANGES): Rewriting {
    return (changesLeft > 0 && this.once(...rewrites)?.fully(rewrites, changesLeft - 1)) || this;
  }

  private changedBy({ edits, changedGroups = [] }: Change): Rewriting | undefined {
    const { outline } = this;
    // In PCRE2, what a recursion has captured can leak out, depending on which other groups are set.
    if (changedGroups.length > 0 && outline.called.length > 0) return undefined;
    const changed = new Outline(applyEdits(outline.source, edits), outline.parseOptions, outline.alphabet);
    if (!isReadAsMeant(outline, edits, changed.tokens) || !startsAlikeInCrlf(outline, changed, this.prover))
      return undefined;
    const numbers = new Set([...this.changedGroups, ...changedGroups.map(({ token }) => token?.group ?? 0)]);
    return new Rewriting(
      changed,
      [...numbers].sort((a, b) => a - b),
      this.budget,
    );
  }
}

/**
 * Whether the untouched parts of a pattern still parse as before, and the inserted text parses as syntax. It would not
 * inside `\Q…\E`, and removing the plus from `\x4+1` would make another character.
 */
function isReadAsMeant({ source, tokens }: Outline, edits: PatternEdit[], after: Token[]): boolean {
  const isQuoted = (at: number): boolean => {
    const mark = tokens.findLast(({ kind, end }) => kind === 'quote' && end <= at);
    return mark !== undefined && source[mark.end - 1] === 'Q';
  };
  if (
    edits.some(({ start, end }) => isQuoted(start) || isQuoted(end)) ||
    after.some(({ kind }) => kind === 'error')
  )
    return false;

  const isEdited = (token: Range): boolean =>
    edits.some(({ start, end }) => token.start < end && token.end > start);
  const growthBefore = (at: number): number =>
    edits.reduce((sum, { start, end, text }) => (end <= at ? sum + text.length - (end - start) : sum), 0);
  const now = new Set(after.map(({ start, end, kind, flags }) => [start, end, kind, flags].join()));
  return tokens.every((token) => {
    const shift = growthBefore(token.start);
    return (
      isEdited(token) || now.has([token.start + shift, token.end + shift, token.kind, token.flags].join())
    );
  });
}
