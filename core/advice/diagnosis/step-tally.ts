/**
 * Counts the steps of a scan, and tells two kinds of trouble from sound work. An attempt is PCRE2's try at a
 * match from one starting place.
 *
 * - Backtracking: most steps try an item at a place where the same attempt has tried it before, or one attempt
 *   reads the same text many times over.
 * - Rescanning: attempts start inside the text that earlier ones have read, and read it again, many times over.
 */

export interface Trouble {
  cause: 'backtracking' | 'rescanning' | 'memory';
  /** The stretch of the subject in which it happens. */
  at: number;
  until: number;
}

export interface ItemTally {
  visits: number;
  /** Visits at a place where the attempt had tried this item already. */
  revisits: number;
  /** The characters that it has passed over. */
  travel: number;
}

/** Steps are judged in rounds, so that sound work before the trouble does not hide it. */
const ROUND_STEPS = 40_000;
const MIN_REVISITS = 10_000;
const REVISIT_SHARE = 0.9;

/** What counts as rescanning: this many characters read in all, and each of them this many times on average. */
export interface RescanningThreshold {
  characters: number;
  times: number;
}
const USUAL_THRESHOLD: RescanningThreshold = { characters: 100_000, times: 150 };
/** Long attempts need not overlap as often to be slow. */
const LONG_THRESHOLD: RescanningThreshold = { characters: 15_000_000, times: 20 };

/** The same within one attempt. */
const REREADING_THRESHOLD: RescanningThreshold = { characters: 10_000_000, times: 20 };

function exceeds(
  { characters, times }: RescanningThreshold,
  stretch: { start: number; end: number; read: number },
): boolean {
  return stretch.read >= Math.max(characters, times * (stretch.end - stretch.start));
}

/** More than any offset into a pattern, so that an item and a position make one number. */
const ITEMS_PER_POSITION = 2 ** 19;

export class StepTally {
  readonly items = new Map<number, ItemTally>();
  longest = { start: 0, end: 0 };
  private trouble: Trouble | undefined;

  private attempt = { start: -1, end: 0, read: 0, tried: new Set<number>() };
  private previous: { tally: ItemTally; position: number } | undefined;
  private round = { steps: 0, revisits: 0, low: Infinity, high: 0 };
  /** Attempts that overlap one another, and how much they have read in all. */
  private overlap = { start: 0, end: -1, read: 0 };

  constructor(private readonly threshold = USUAL_THRESHOLD) {}

  /** Returns false once there is trouble, and no need to go on. */
  add(item: number, position: number, attemptStart: number): boolean {
    if (attemptStart !== this.attempt.start) {
      this.endAttempt();
      this.attempt.start = this.attempt.end = attemptStart;
      this.attempt.read = 0;
    }
    const { attempt, previous, round } = this;
    const tally = this.tallyOf(item);
    tally.visits++;
    if (previous && previous.tally !== tally && position > previous.position)
      previous.tally.travel += position - previous.position;
    attempt.read += Math.max(position - (previous?.position ?? position), 0);
    attempt.end = Math.max(attempt.end, position);
    this.previous = { tally, position };
    if (exceeds(REREADING_THRESHOLD, attempt))
      this.trouble ??= { cause: 'backtracking', at: attempt.start, until: attempt.end };

    const place = position * ITEMS_PER_POSITION + item;
    const isRevisit = attempt.tried.has(place);
    attempt.tried.add(place);
    if (isRevisit) {
      tally.revisits++;
      round.revisits++;
      round.low = Math.min(round.low, position);
      round.high = Math.max(round.high, position);
    }
    if (++round.steps === ROUND_STEPS) this.endRound();
    return this.trouble === undefined;
  }

  endAttempt(): void {
    const { start, end, tried } = this.attempt;
    if (start < 0) return;
    if (end - start > this.longest.end - this.longest.start) this.longest = { start, end };
    this.noteOverlap(start, end);
    tried.clear();
    this.attempt.start = -1;
    this.previous = undefined;
  }

  verdict(): Trouble | undefined {
    this.endAttempt();
    this.judgeRound();
    return this.trouble;
  }

  private tallyOf(item: number): ItemTally {
    const tally = this.items.get(item) ?? { visits: 0, revisits: 0, travel: 0 };
    if (tally.visits === 0) this.items.set(item, tally);
    return tally;
  }

  private noteOverlap(start: number, end: number): void {
    if (start >= this.overlap.end) this.overlap = { start, end, read: 0 };
    const { overlap, threshold } = this;
    overlap.end = Math.max(overlap.end, end);
    overlap.read += end - start;
    if (exceeds(threshold, overlap) || exceeds(LONG_THRESHOLD, overlap))
      this.trouble ??= { cause: 'rescanning', at: overlap.start, until: overlap.end };
  }

  private judgeRound(): void {
    const { steps, revisits, low, high } = this.round;
    if (revisits >= MIN_REVISITS && revisits >= REVISIT_SHARE * steps)
      this.trouble ??= { cause: 'backtracking', at: low, until: high };
  }

  private endRound(): void {
    this.judgeRound();
    this.round = { steps: 0, revisits: 0, low: Infinity, high: 0 };
    if (this.attempt.tried.size > 4 * ROUND_STEPS) this.attempt.tried.clear();
  }
}
