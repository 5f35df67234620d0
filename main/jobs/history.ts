import type { Draft, PastJob } from '../../protocol/bridge.js';
import type { ServiceJob } from './job.js';
import type { JobBoard } from './job-board.js';

const KEPT_JOBS = 100;
const KEPT_SUBJECT_LENGTH = 16_384;

interface Entry {
  job: PastJob;
  draft: Draft | undefined;
}

function draftOf({ spec: { work } }: ServiceJob): Draft | undefined {
  if (!work || work.task.method === 'pcretoken') return undefined;
  const { task, subject } = work;
  if (typeof subject !== 'string' || subject.length > KEPT_SUBJECT_LENGTH) return undefined;
  const { pattern } = task;
  return task.method === 'pcrereplace'
    ? { pattern, subject, action: 'replace', replace: task.replace, mode: task.mode }
    : {
        pattern,
        subject,
        action: task.method === 'pcresplit' ? 'split' : 'match',
        replace: '',
        mode: 'xypcre',
      };
}

/** The jobs that ended last, in memory only. */
export class History {
  private readonly entries: Entry[] = [];

  constructor(board: JobBoard, isWorthKeeping: (job: ServiceJob) => boolean) {
    board.on('end', (job, error) => {
      if (!isWorthKeeping(job)) return;
      const draft = draftOf(job);
      const { state, ...info } = job.info();
      const past: PastJob = {
        ...info,
        elapsedMs: job.elapsedMs,
        outcome: error?.kind ?? 'done',
        reopens: draft !== undefined,
      };
      if (this.entries.push({ job: past, draft }) > KEPT_JOBS) this.entries.shift();
    });
  }

  list(): PastJob[] {
    return this.entries.map(({ job }) => job).reverse();
  }

  draft(id: number): Draft | undefined {
    return this.entries.find(({ job }) => job.id === id)?.draft;
  }
}
