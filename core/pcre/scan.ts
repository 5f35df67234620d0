import { XypcreError } from '../../protocol/errors.js';
import { badPattern, PCRE2, sliceText, type Binding, type Text } from './binding.js';
import type { Pattern } from './pattern.js';

/** A loaded subject is valid UTF. Having PCRE2 check it on every call would make a scan quadratic. */
const SEARCH = PCRE2.NO_UTF_CHECK;
const NON_EMPTY_HERE = PCRE2.NO_UTF_CHECK | PCRE2.ANCHORED | PCRE2.NOTEMPTY_ATSTART;

/** PCRE2's global scan. Starting one ends the one before, since a binding holds one subject. */
export class Scan {
  private readonly binding: Binding;
  private readonly length: number;
  private position = 0;
  private options: number = SEARCH;
  private previousEmpty = -1;
  private pairs = 0;
  private matchStart = 0;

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

  /** Starts again from the beginning, without loading the subject anew. */
  rewind(): this {
    this.position = 0;
    this.options = SEARCH;
    this.previousEmpty = -1;
    return this;
  }

  /** Moves to the next match. */
  next(): boolean {
    for (;;) {
      this.pairs = this.pattern.code.match(this.position, this.options);
      if (this.pairs > 0) {
        if (this.accept()) return true;
      } else if (this.pairs !== PCRE2.ERROR_NOMATCH) {
        throw new XypcreError('match_limit', `PCRE2 gave up: ${this.binding.errorMessage(this.pairs)}`);
      } else if (this.options === SEARCH || this.position >= this.length) {
        return false;
      } else {
        this.step();
      }
    }
  }

  /** Where a group of the current match starts in the subject; -1 if it took no part. */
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

  /** The first of these groups that took part, or -1. */
  firstSet(groups: readonly number[]): number {
    for (const group of groups) if (group < this.pairs && this.binding.offset(2 * group) >= 0) return group;
    return -1;
  }

  private offset(slot: number): number {
    const offset = slot >= 0 && slot < 2 * this.pairs ? this.binding.offset(slot) : -1;
    return offset < 0 ? -1 : this.binding.toSubjectOffset(offset);
  }

  /** Sets up the search after a match. Returns false if that match has been reported already. */
  private accept(): boolean {
    const start = (this.matchStart = this.binding.offset(0));
    const end = this.binding.offset(1);
    // Only PCRE2 before 10.38 lets a pattern get this far.
    if (start > end || start < this.position) throw badPattern('\\K is not allowed in lookarounds', 0);

    // With \G, an empty match found further on need not be found again from there: `(?<=\G..)` relies on it.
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
