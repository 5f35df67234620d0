/**
 * Counts the steps of a scan, and tells two kinds of trouble from normal work. A step is one callout, and an attempt is
 * PCRE2's try at a match from one start position.
 *
 * - Backtracking: most steps try an item at a position where the same attempt has tried it before, or one attempt reads
 *   the same text many times over.
 * - Rescanning: attempts start inside text that earlier attempts have read, and read it again, many times over.
 */

export interface Trouble {
  cause: 'backtracking' | 'rescanning' | 'memory';
  /** The stretch of the subject in which the trouble happens. */
  at: number;
  until: number;
}

export interface ItemTally {
  visits: number;
  /** Visits at a position where the attempt had already tried this item. */
  revisits: number;
  /** How many characters the item has consumed in all. */
  travel: number;
}

/** Steps are judged in batches of this size, so that normal work before the trouble does not hide it. */
const BATCH_STEPS = 40_000;
const MIN_REVISITS = 10_000;
const REVISIT_SHARE = 0.9;

/** What counts as rescanning: this many characters read in all, and each of them this many times on average. */
export interface RescanningThreshold {
  characters: number;
  times: number;
}
const USUAL_THRESHOLD: RescanningThreshold = { characters: 100_000, times: 150 };
/** A second threshold, for long attempts: they are slow even if they overlap only a few times. */
const LONG_THRESHOLD: RescanningThreshold = { characters: 15_000_000, times: 20 };

/** The threshold for one attempt that reads the same text again and again. */
const REREADING_THRESHOLD: RescanningThreshold = { characters: 10_000_000, times: 20 };

function exceeds(
  { characters, times }: RescanningThreshold,
  stretch: { start: number; end: number; read: number },
): boolean {
  return stretch.read >= Math.max(characters, times * (stretch.end - stretch.start));
}

/** Larger than any offset into a pattern, so that an item and a position can be packed into one number. */
const ITEMS_PER_POSITION = 2 ** 19;

export class StepTally {
  readonly items = new Map<number, ItemTally>();
  longest = { start: 0, end: 0 };
  private trouble: Trouble | undefined;

  private attempt = { start: -1, end: 0, read: 0, tried: new Set<number>() };
  private previous: { tally: ItemTally; position: number } | undefined;
  private batch = { steps: 0, revisits: 0, low: Infinity, high: 0 };
  /** Attempts that overlap one another, and how much they have read in all. */
  private overlap = { start: 0, end: -1, read: 0 };

  constructor(private readonly threshold = USUAL_THRESHOLD) {}

  /** Records a step. Returns false once trouble has been found, so that the scan can stop. */
  add(item: number, position: number, attemptStart: number): boolean {
    if (attemptStart !== this.attempt.start) {
      this.endAttempt();
      this.attempt.start = this.attempt.end = attemptStart;
      this.attempt.read = 0;
    }
    const { attempt, previous, batch } = this;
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
      batch.revisits++;
      batch.low = Math.min(batch.low, position);
      batch.high = Math.max(batch.high, position);
    }
    if (++batch.steps === BATCH_STEPS) this.endBatch();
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
    this.judgeBatch();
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

  private judgeBatch(): void {
    const { steps, revisits, low, high } = this.batch;
    if (revisits >= MIN_REVISITS && revisits >= REVISIT_SHARE * steps)
      this.trouble ??= { cause: 'backtracking', at: low, until: high };
  }

  private endBatch(): void {
    this.judgeBatch();
    this.batch = { steps: 0, revisits: 0, low: Infinity, high: 0 };
    if (this.attempt.tried.size > 4 * BATCH_STEPS) this.attempt.tried.clear();
  }
}
