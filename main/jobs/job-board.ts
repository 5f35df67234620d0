import { EventEmitter } from 'node:events';
import { timedOut, XypcreError } from '../../protocol/errors.js';
import { Job, type JobObserver, type JobSpec } from './job.js';

interface JobEvents {
  open: [job: Job];
  slow: [job: Job];
  end: [job: Job, error: XypcreError | undefined];
}

/** Every job that has not ended, with the clocks that watch it. */
export class JobBoard extends EventEmitter<JobEvents> implements JobObserver {
  private readonly jobs = new Map<number, Job>();
  private lastId = 0;

  constructor(private readonly promptMs: () => number) {
    super();
  }

  /** Oldest first. */
  list(): Job[] {
    return [...this.jobs.values()];
  }

  open(spec: JobSpec): Job {
    const job = new Job(++this.lastId, spec, this);
    this.jobs.set(job.id, job);
    if (spec.timeoutMs > 0)
      job.timers.deadline = setTimeout(() => job.fail(timedOut(spec.timeoutMs)), spec.timeoutMs);
    this.emit('open', job);
    return job;
  }

  kill(id: number): boolean {
    return this.jobs.get(id)?.fail(new XypcreError('killed', 'the job was killed')) ?? false;
  }

  /** Newest first, so that no queued job starts meanwhile. Returns their number. */
  killAll(reason = 'the job was killed'): number {
    const error = new XypcreError('killed', reason);
    return this.list()
      .reverse()
      .filter((job) => job.fail(error)).length;
  }

  started(job: Job): void {
    const notice = (): void => {
      job.timers.slow = setTimeout(notice, this.promptMs());
      job.spec.caller.onSlow?.({
        id: job.id,
        requestId: job.spec.requestId,
        elapsedMs: Math.round(job.elapsedMs),
      });
      this.emit('slow', job);
    };
    // A timer may fire up to a millisecond early by the job's own clock.
    job.timers.slow = setTimeout(notice, this.promptMs() + 1);
  }

  ended(job: Job, error: XypcreError | undefined): void {
    clearTimeout(job.timers.deadline);
    clearTimeout(job.timers.slow);
    this.jobs.delete(job.id);
    this.emit('end', job, error);
  }
}
