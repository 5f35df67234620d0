import type { PatternOptions } from '../../../protocol/contract.js';
import type { Engine } from '../../pcre/engine.js';
import { applyEdits, type PatternEdit } from '../../syntax/edits.js';
import { originalDialectEdits } from '../../syntax/original-dialect.js';
import { parsePattern, type ParseOptions } from '../../syntax/parse.js';
import type { Token } from '../../syntax/token.js';
import { charactersIn, covers, itemsIn, parseTree, type Group, type Range } from '../../syntax/tree.js';
import { Alphabet } from './alphabet.js';
import { startsAlikeInCrlf } from './crlf.js';
import { Outline } from './outline.js';
import { Prover, type Budget } from './prover.js';
import type { Change, Rewrite } from './shapes.js';

const MAX_LENGTH = 5000;
const MAX_CHANGES = 40;
/** About half a second's work. */
const STATE_VISITS = 3_000_000;

/** Whether PCRE2 does with a pattern what the rewrites' arguments take it to do. */
function isFit(root: Group, tokens: Token[], settings: string): boolean {
  // Here an earlier way may be refused for being empty, or what a dot matches depends on what follows it.
  if (/\(\*(?:NOTEMPTY|CRLF)/.test(settings)) return false;
  if (tokens.some(({ kind, flags }) => kind === 'error' || /[rDSWPT]/.test(flags))) return false;
  // PCRE2 takes it that a dot never matches what \R does, which holds only for the usual newlines.
  const hasOwnNewlines = /\(\*(?:CR|LF|NUL|ANY|BSR_UNICODE)\)/.test(settings);
  return !itemsIn(root).some((item) =>
    item.type === 'single'
      ? item.text === '\\R' && hasOwnNewlines
      : // It can also take a pattern for anchored by what stands in a group that is repeated no times.
        item.type === 'repetition' && item.max === 0 && item.item.type === 'group',
  );
}

/** A pattern with the same matches as the one that it was first made from. */
export class Rewriting {
  private readonly prover: Prover;

  private constructor(
    readonly outline: Outline,
    /** The numbers of the groups that may capture something else than at first. */
    readonly changedGroups: number[],
    private readonly parseOptions: ParseOptions,
    private readonly budget: Budget,
  ) {
    this.prover = new Prover(outline, budget);
  }

  /** For a valid pattern. Returns `undefined` for one that the rewrites' arguments do not hold for. */
  static of(engine: Engine, given: string, options: PatternOptions): Rewriting | undefined {
    if (options.fixed || given.length > MAX_LENGTH || /\p{Surrogate}/u.test(given)) return undefined;
    const parseOptions = { ...options, version: engine.info.pcre2 };
    const edits =
      options.dialect === 'original' ? originalDialectEdits(given, parsePattern(given).tokens) : [];
    const source = applyEdits(given, edits);
    const { root, tokens } = parseTree(source, parseOptions);
    const settings = tokens
      .filter(({ kind }) => kind === 'setting')
      .map(({ start, end }) => source.slice(start, end))
      .filter((setting) => !setting.includes('LIMIT'))
      .join('');
    if (!isFit(root, tokens, settings)) return undefined;
    const alphabet = new Alphabet(
      engine,
      (options.unicode ? '(*UCP)' : '') + settings,
      charactersIn(root),
      tokens,
    );
    const outline = new Outline(source, parseOptions, alphabet);
    // PCRE2 10.34 does not go back into a group that holds a backreference to itself.
    const refersToItself = (token: Token): boolean =>
      token.kind === 'backreference' && outline.targetsOf(token).some((group) => covers(group, token));
    return tokens.some(refersToItself)
      ? undefined
      : new Rewriting(outline, [], parseOptions, { left: STATE_VISITS });
  }

  get source(): string {
    return this.outline.source;
  }

  /** Each pattern that one change by this rewrite gives. */
  *variants(rewrite: Rewrite): Generator<Rewriting> {
    for (const item of this.outline.items) {
      const change = this.budget.left > 0 ? rewrite(item, this.outline, this.prover) : undefined;
      const changed = change && this.changedBy(change);
      if (changed) yield changed;
    }
  }

  /** The pattern after the first change of the first rewrite that has one. */
  once(...rewrites: Rewrite[]): Rewriting | undefined {
    for (const rewrite of rewrites) for (const changed of this.variants(rewrite)) return changed;
    return undefined;
  }

  /** The pattern after all the changes that these rewrites have. */
  fully(rewrites: Rewrite[], changesLeft = MAX_CHANGES): Rewriting {
    return (changesLeft > 0 && this.once(...rewrites)?.fully(rewrites, changesLeft - 1)) || this;
  }

  private changedBy({ edits, changedGroups = [] }: Change): Rewriting | undefined {
    const { outline, parseOptions } = this;
    // What a call has captured can show through in PCRE2, depending on which other groups are set.
    if (changedGroups.length > 0 && outline.called.length > 0) return undefined;
    const changed = new Outline(applyEdits(outline.source, edits), parseOptions, outline.alphabet);
    if (!isReadAsMeant(outline, edits, changed.tokens) || !startsAlikeInCrlf(outline, changed, this.prover))
      return undefined;
    const numbers = new Set([...this.changedGroups, ...changedGroups.map(({ token }) => token?.group ?? 0)]);
    return new Rewriting(
      changed,
      [...numbers].sort((a, b) => a - b),
      parseOptions,
      this.budget,
    );
  }
}

/**
 * Whether all that the edits leave is read as before, and nothing new is read as plain text or a comment. An edit
 * inside `\Q…\E` would be, and `\x4+1` without its plus is another character.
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
