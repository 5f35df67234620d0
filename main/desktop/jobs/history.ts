import type { JobRow, Why } from '../../../protocol/bridge.js';
import type { ErrorKind, XypcreError } from '../../../protocol/errors.js';
import { MIB } from '../../../protocol/limits.js';
import { inputOf, sizeOf, type JobInput } from '../../jobs/job-draft.js';
import type { ServiceJob } from '../../jobs/job.js';
import { rowOf } from './job-row.js';

const ROWS_OF_EACH_KIND = 100;
const KEPT_SUBJECT_LENGTH = 16_384;
/** The total size of the subjects that are kept for jobs that may have hung. The oldest are dropped first. */
export const KEPT_FOR_DIAGNOSIS = 64 * MIB;
const SIGNS_OF_A_HANG: ErrorKind[] = ['killed', 'timeout', 'match_limit'];

interface Entry {
  row: JobRow;
  input: JobInput | undefined;
  curedBy: Why | undefined;
}

/**
 * The jobs that have ended, in memory only. Those with the same caller, function, pattern and outcome share a row. Hangs,
 * other failures and successes each have rows of their own, so a flood of one kind never pushes out another.
 */
export class History {
  /** Each map has its oldest entry first. */
  private readonly hung = new Map<string, Entry>();
  private readonly failed = new Map<string, Entry>();
  private readonly done = new Map<string, Entry>();

  add(job: ServiceJob, error: XypcreError | undefined): void {
    const mayHaveHung = error !== undefined && SIGNS_OF_A_HANG.includes(error.kind);
    const entries = mayHaveHung ? this.hung : error ? this.failed : this.done;
    const input = inputOf(job, mayHaveHung ? KEPT_FOR_DIAGNOSIS : KEPT_SUBJECT_LENGTH);
    const { curedBy } = job;
    const row = rowOf(job);
    row.state = error?.kind ?? (curedBy ? 'cured' : 'done');
    row.problem = error?.message;
    row.offers = input && (mayHaveHung || curedBy ? 'why' : input.subject === undefined ? undefined : 'open');

    const likeness = `${row.state} ${row.method} ${row.who}\0${row.pattern}`;
    const earlier = entries.get(likeness)?.row;
    if (earlier) [row.key, row.count] = [earlier.key, earlier.count + 1];
    entries.delete(likeness);
    entries.set(likeness, { row, input, curedBy });
    if (entries.size > ROWS_OF_EACH_KIND) entries.delete(entries.keys().next().value as string);
    if (mayHaveHung) this.dropOldSubjects();
  }

  /** Hangs, then other failures, and then successes, each newest first. */
  rows(): JobRow[] {
    return this.entries().map(({ row }) => row);
  }

  /** Takes the key of a row, or the id of its latest job. */
  find(id: number): Entry | undefined {
    return this.entries().find(({ row }) => row.id === id || row.key === id);
  }

  clear(): void {
    for (const entries of [this.hung, this.failed, this.done]) entries.clear();
  }

  private entries(): Entry[] {
    return [this.hung, this.failed, this.done].flatMap((entries) => [...entries.values()].reverse());
  }

  private dropOldSubjects(): void {
    let total = 0;
    for (const { input } of [...this.hung.values()].reverse())
      if (input && (total += sizeOf(input.subject)) > KEPT_FOR_DIAGNOSIS) input.subject = undefined;
  }
}
