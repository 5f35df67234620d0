import type { PastJob } from '../../protocol/bridge.js';
import type { ErrorKind } from '../../protocol/errors.js';
import { MIB } from '../../protocol/limits.js';
import type { JobBoard } from './job-board.js';
import { inputOf, sizeOf, type JobInput } from './job-draft.js';
import type { ServiceJob } from './job.js';

const KEPT_JOBS = 100;
const KEPT_SUBJECT_LENGTH = 16_384;
/** The total size of the subjects that are kept for jobs that may have hung. The oldest are dropped first. */
export const KEPT_FOR_DIAGNOSIS = 64 * MIB;
const SIGNS_OF_A_HANG: ErrorKind[] = ['killed', 'timeout', 'match_limit'];

interface Entry {
  job: Omit<PastJob, 'reopens'>;
  input: JobInput | undefined;
}

/** The jobs that ended last, in memory only. */
export class History {
  private readonly entries: Entry[] = [];

  constructor(board: JobBoard, isWorthKeeping: (job: ServiceJob) => boolean) {
    board.on('end', (job, error) => {
      if (!isWorthKeeping(job)) return;
      const mayHaveHung = error !== undefined && SIGNS_OF_A_HANG.includes(error.kind);
      const input = inputOf(job, mayHaveHung ? KEPT_FOR_DIAGNOSIS : KEPT_SUBJECT_LENGTH);
      const { state, ...info } = job.info();
      const past = {
        ...info,
        elapsedMs: job.elapsedMs,
        outcome: error?.kind ?? ('done' as const),
        mayHaveHung: mayHaveHung && input !== undefined,
      };
      if (this.entries.push({ job: past, input }) > KEPT_JOBS) this.entries.shift();
      if (mayHaveHung) this.keepWithinBound();
    });
  }

  list(): PastJob[] {
    return this.entries
      .map(({ job, input }) => ({ ...job, reopens: input?.subject !== undefined }))
      .reverse();
  }

  input(id: number): JobInput | undefined {
    return this.entries.find(({ job }) => job.id === id)?.input;
  }

  private keepWithinBound(): void {
    let total = 0;
    for (const { job, input } of this.entries.toReversed()) {
      if (input && job.mayHaveHung && (total += sizeOf(input.subject)) > KEPT_FOR_DIAGNOSIS)
        input.subject = undefined;
    }
  }
}
