import { getHeapStatistics } from 'node:v8';
import { RawJson } from '../../core/runtime/raw-json.js';
import { XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import type { Caller, ServiceJob } from './job.js';

/** A character takes up to two bytes, and texts may have a quarter of the heap. */
const HEAP_CHARACTERS = getHeapStatistics().heap_size_limit / 8;

/** What a queued job holds: in all, and of that on the heap, where a large subject is not. */
interface Weight {
  all: number;
  onHeap: number;
}

function weigh({ spec }: ServiceJob): Weight {
  const texts = Object.values(spec.work?.task ?? {}).reduce<number>(
    (sum, value) => sum + (typeof value === 'string' ? value.length : 0),
    0,
  );
  const beside = texts + String(spec.requestId).length;
  return {
    all: spec.size + beside,
    onHeap: (spec.work?.subject instanceof RawJson ? 0 : spec.size) + beside,
  };
}

/** Jobs that wait for a worker. Callers take turns, so that one's backlog is no other's wait. */
export class JobQueue {
  size = 0;
  private readonly held = { all: 0, onHeap: 0 };
  private readonly lines = new Map<Caller, Map<ServiceJob, Weight>>();

  add(job: ServiceJob): void {
    const { caller } = job.spec;
    const line = this.lines.get(caller) ?? new Map<ServiceJob, Weight>();
    const weight = weigh(job);
    const full =
      line.size >= LIMITS.queuedPerCaller ||
      this.size >= LIMITS.queuedJobs ||
      this.held.all + weight.all > LIMITS.queuedBytes ||
      (this.size > 0 && this.held.onHeap + weight.onHeap > HEAP_CHARACTERS);
    if (full) {
      job.fail(new XypcreError('busy', 'the queue is full; wait for earlier calls, or kill hung jobs'));
      return;
    }
    this.lines.set(caller, line.set(job, weight));
    this.count(weight, 1);
    job.onAbort = () => this.remove(job);
  }

  /** The next job of the first eligible caller, who then goes to the back. */
  take(isEligible: (caller: Caller) => boolean): ServiceJob | undefined {
    for (const [caller, line] of this.lines) {
      const [job] = line.keys();
      if (!job || !isEligible(caller)) continue;
      this.remove(job);
      if (this.lines.delete(caller)) this.lines.set(caller, line);
      return job;
    }
    return undefined;
  }

  failAll(error: XypcreError): void {
    for (const line of this.lines.values()) for (const job of line.keys()) job.fail(error);
  }

  private remove(job: ServiceJob): void {
    const line = this.lines.get(job.spec.caller);
    const weight = line?.get(job);
    if (!line || !weight) return;
    line.delete(job);
    if (line.size === 0) this.lines.delete(job.spec.caller);
    this.count(weight, -1);
  }

  private count({ all, onHeap }: Weight, sign: 1 | -1): void {
    this.size += sign;
    this.held.all += sign * all;
    this.held.onHeap += sign * onHeap;
  }
}
