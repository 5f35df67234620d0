import { EventEmitter } from 'node:events';
import { XypcreError } from '../../protocol/errors.js';
import { ServiceJob, type JobObserver, type JobSpec } from './job.js';

interface JobEvents {
  open: [job: ServiceJob];
  slow: [job: ServiceJob];
  end: [job: ServiceJob, error: XypcreError | undefined];
}

/** Every job that is queued or running. */
export class JobBoard extends EventEmitter<JobEvents> implements JobObserver {
  private readonly jobs = new Map<number, ServiceJob>();
  private lastId = 0;

  constructor(readonly promptMs: () => number) {
    super();
  }

  /** Oldest first. */
  list(): ServiceJob[] {
    return [...this.jobs.values()];
  }

  find(id: number): ServiceJob | undefined {
    return this.jobs.get(id);
  }

  open(spec: JobSpec): ServiceJob {
    const job = new ServiceJob(++this.lastId, spec, this);
    this.jobs.set(job.id, job);
    this.emit('open', job);
    return job;
  }

  kill(id: number): boolean {
    return this.jobs.get(id)?.fail(new XypcreError('killed', 'the job was killed')) ?? false;
  }

  /** Kills every job, newest first so that no queued job starts meanwhile. Returns their number. */
  killAll(reason = 'the job was killed'): number {
    const error = new XypcreError('killed', reason);
    return this.list()
      .reverse()
      .filter((job) => job.fail(error)).length;
  }

  slow(job: ServiceJob): void {
    this.emit('slow', job);
  }

  ended(job: ServiceJob, error: XypcreError | undefined): void {
    this.jobs.delete(job.id);
    this.emit('end', job, error);
  }
}
