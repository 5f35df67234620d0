import { isMatchLimit, XypcreError } from '../../protocol/errors.js';
import { badPattern, PCRE2, sliceText, type Binding, type Text } from './binding.js';
import type { Pattern } from './pattern.js';

/** A loaded subject is always valid UTF. Letting PCRE2 check that at every call would make a scan quadratic. */
const SEARCH = PCRE2.NO_UTF_CHECK;
const NON_EMPTY_HERE = PCRE2.NO_UTF_CHECK | PCRE2.ANCHORED | PCRE2.NOTEMPTY_ATSTART;

/**
 * How many bytes `skipListing` searches at a time. With many more, the search would sit idle while its output is
 * consumed.
 */
const LISTING_STRETCH = 131_072;

/** Thrown when a callout listener has ended the search. */
export class SearchStopped extends Error {}

/** PCRE2's errors for memory, the JIT's stack, the depth limit and the heap limit. */
const OUT_OF_MEMORY = [-48, -46, -53, -63];

/**
 * - `stopped`: a callout listener ended it.
 * - `gave up`: PCRE2 reached its match limit.
 * - `out of memory`: PCRE2 ran out of memory for backtracking.
 */
export type ScanEnd = 'finished' | 'stopped' | 'gave up' | 'out of memory';

/**
 * Finds the matches in a subject, one after another. A binding holds one subject, so a new scan invalidates the
 * previous one.
 */
export class Scan {
  private readonly binding: Binding;
  /** The subject's length, in the library's code units. */
  readonly length: number;
  private position = 0;
  private options: number = SEARCH;
  private previousEmpty = -1;
  private pairs = 0;
  private matchStart = 0;
  /** `skipListing` has failed before this offset, and is not tried again until the scan passes it. */
  private unlistedUntil = 0;

  constructor(
    readonly pattern: Pattern,
    readonly subject: Text,
  ) {
    this.binding = pattern.binding;
    this.length = this.binding.load(subject);
  }

  /** How far the scan has come, from 0 to 1. */
  get progress(): number {
    return this.position / Math.max(this.length, 1);
  }

  /** Starts again, without loading the subject anew. `position` counts the library's code units. */
  rewind(position = 0): this {
    this.position = position;
    this.unlistedUntil = 0;
    this.options = SEARCH;
    this.previousEmpty = -1;
    return this;
  }

  /** Moves to the next match. Returns false if there is none. */
  next(): boolean {
    for (;;) {
      this.pairs = this.pattern.code.match(this.position, this.options);
      if (this.pairs > 0) {
        if (this.accept()) return true;
      } else if (this.pairs !== PCRE2.ERROR_NOMATCH) {
        throw this.failure(this.pairs);
      } else if (this.options === SEARCH || this.position >= this.length) {
        return false;
      } else {
        this.step();
      }
    }
  }

  /** Calls `onMatch` at each match that is left, and says how the scan has ended. */
  runToEnd(onMatch: () => void): ScanEnd {
    try {
      while (this.next()) onMatch();
      return 'finished';
    } catch (error) {
      if (error instanceof SearchStopped) return 'stopped';
      if (!isMatchLimit(error)) throw error;
      return OUT_OF_MEMORY.includes(this.pairs) ? 'out of memory' : 'gave up';
    }
  }

  /**
   * A fast path, for use after a first match: finds the next matches in bulk, and returns them as UTF-8, each followed
   * by `terminator`. Returns `undefined` if that is not possible here; the caller then uses `next`.
   */
  skipListing(terminator: '\n' | '\0', stretch = LISTING_STRETCH): Buffer | undefined {
    if (this.position < this.unlistedUntil || typeof this.subject === 'string') return undefined;
    const to = Math.min(this.position + stretch, this.length);
    const list = this.pattern.code.listMatches?.(this.position, to, terminator);
    if (list) this.position = list.next;
    else this.unlistedUntil = to;
    return list?.bytes;
  }

  /** Where a group of the current match starts in the subject, or -1 if the group did not match. */
  start(group: number): number {
    return group === 0 ? this.binding.toSubjectOffset(this.matchStart) : this.offset(2 * group);
  }

  end(group: number): number {
    return group === 0 ? this.binding.toSubjectOffset(this.position) : this.offset(2 * group + 1);
  }

  text(group: number): string {
    const start = this.start(group);
    return start < 0 ? '' : sliceText(this.subject, start, this.end(group));
  }

  /** The first of these groups that matched, or -1. */
  firstSet(groups: readonly number[]): number {
    for (const group of groups) if (group < this.pairs && this.binding.offset(2 * group) >= 0) return group;
    return -1;
  }

  private failure(code: number): Error {
    if (code === PCRE2.ERROR_CALLOUT) return new SearchStopped();
    const message = this.binding.errorMessage(code);
    // From 10.47 on, PCRE2 detects some uses of \K in a lookaround only while matching.
    if (message.includes('\\K')) return badPattern(message, 0);
    return new XypcreError('match_limit', `PCRE2 gave up: ${message}`);
  }

  private offset(slot: number): number {
    const offset = slot >= 0 && slot < 2 * this.pairs ? this.binding.offset(slot) : -1;
    return offset < 0 ? -1 : this.binding.toSubjectOffset(offset);
  }

  /** Prepares the next search after a match. Returns false if this is an empty match that has already been reported. */
  private accept(): boolean {
    const start = (this.matchStart = this.binding.offset(0));
    const end = this.binding.offset(1);
    // A \K in a lookaround can do this. PCRE2 refuses to compile that from 10.38 on.
    if (start > end || start < this.position) throw badPattern('\\K is not allowed in lookarounds', 0);

    // After an empty match, the next search normally demands a non-empty one at that position. With \G, an empty match
    // that lay ahead of the search's start allows a normal search instead, which `(?<=\G..)` relies on.
    const movedOn = this.pattern.seesSearchStart && start > this.position;
    const repeated = this.pattern.seesSearchStart && start === end && end === this.previousEmpty;
    this.options = start === end && !movedOn ? NON_EMPTY_HERE : SEARCH;
    this.previousEmpty = start === end ? end : -1;
    this.position = end;
    return !repeated;
  }

  private step(): void {
    const { binding, position } = this;
    const atCrlf =
      position + 1 < this.length && binding.unitAt(position) === 13 && binding.unitAt(position + 1) === 10;
    this.position = atCrlf && this.pattern.crlfIsNewline ? position + 2 : binding.nextCharacter(position);
    this.options = SEARCH;
  }
}
