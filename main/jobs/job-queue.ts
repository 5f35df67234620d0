import { getHeapStatistics } from 'node:v8';
import { RawJson } from '../../core/runtime/raw-json.js';
import { XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import type { Caller, ServiceJob } from './job.js';

/** How many characters queued jobs may hold on the heap: a quarter of it, at two bytes each. */
const HEAP_CHARACTERS = getHeapStatistics().heap_size_limit / 8;

/** The memory that a queued job holds, in total and on the heap. A large subject is in a Buffer, off the heap. */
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

/** Jobs that wait for a worker. Callers are served round-robin, so that one's backlog does not delay the others. */
export class JobQueue {
  size = 0;
  private readonly held = { all: 0, onHeap: 0 };
  private readonly byCaller = new Map<Caller, Map<ServiceJob, Weight>>();

  add(job: ServiceJob): void {
    const { caller } = job.spec;
    const waiting = this.byCaller.get(caller) ?? new Map<ServiceJob, Weight>();
    const weight = weigh(job);
    const full =
      waiting.size >= LIMITS.queuedPerCaller ||
      this.size >= LIMITS.queuedJobs ||
      this.held.all + weight.all > LIMITS.queuedBytes ||
      (this.size > 0 && this.held.onHeap + weight.onHeap > HEAP_CHARACTERS);
    if (full) {
      job.fail(new XypcreError('busy', 'the queue is full; wait for earlier calls, or kill hung jobs'));
      return;
    }
    this.byCaller.set(caller, waiting.set(job, weight));
    this.count(weight, 1);
    job.onAbort = () => this.remove(job);
  }

  /** Takes the next job of the first eligible caller, and moves that caller to the back. */
  take(isEligible: (caller: Caller) => boolean): ServiceJob | undefined {
    for (const [caller, waiting] of this.byCaller) {
      const [job] = waiting.keys();
      if (!job || !isEligible(caller)) continue;
      this.remove(job);
      if (this.byCaller.delete(caller)) this.byCaller.set(caller, waiting);
      return job;
    }
    return undefined;
  }

  failAll(error: XypcreError): void {
    for (const waiting of this.byCaller.values()) for (const job of waiting.keys()) job.fail(error);
  }

  private remove(job: ServiceJob): void {
    const waiting = this.byCaller.get(job.spec.caller);
    const weight = waiting?.get(job);
    if (!waiting || !weight) return;
    waiting.delete(job);
    if (waiting.size === 0) this.byCaller.delete(job.spec.caller);
    this.count(weight, -1);
  }

  private count({ all, onHeap }: Weight, sign: 1 | -1): void {
    this.size += sign;
    this.held.all += sign * all;
    this.held.onHeap += sign * onHeap;
  }
}
