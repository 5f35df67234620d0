import { XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import type { Caller, Job } from './job.js';

function weight({ spec }: Job): number {
  const task = spec.work?.task;
  return spec.size + spec.pattern.length + (task?.method === 'pcrereplace' ? task.replace.length : 0);
}

/** Jobs that wait for a worker. Callers take turns, so that one's backlog is no other's wait. */
export class JobQueue {
  size = 0;
  private bytes = 0;
  private readonly lines = new Map<Caller, Set<Job>>();

  add(job: Job): void {
    const { caller } = job.spec;
    const line = this.lines.get(caller) ?? new Set();
    const full =
      line.size >= LIMITS.queuedPerCaller ||
      this.size >= LIMITS.queuedJobs ||
      this.bytes + weight(job) > LIMITS.queuedBytes;
    if (full) {
      job.fail(new XypcreError('busy', 'the queue is full; wait for earlier calls, or kill hung jobs'));
      return;
    }
    this.lines.set(caller, line.add(job));
    this.size++;
    this.bytes += weight(job);
    job.onAbort = () => this.remove(job);
  }

  /** The next job of the first eligible caller, who then goes to the back. */
  take(isEligible: (caller: Caller) => boolean): Job | undefined {
    for (const [caller, line] of this.lines) {
      const [job] = line;
      if (!job || !isEligible(caller)) continue;
      this.remove(job);
      if (this.lines.delete(caller)) this.lines.set(caller, line);
      return job;
    }
    return undefined;
  }

  failAll(error: XypcreError): void {
    for (const line of this.lines.values()) for (const job of line) job.fail(error);
  }

  private remove(job: Job): void {
    const line = this.lines.get(job.spec.caller);
    if (!line?.delete(job)) return;
    if (line.size === 0) this.lines.delete(job.spec.caller);
    this.size--;
    this.bytes -= weight(job);
  }
}
