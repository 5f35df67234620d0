import type { SlowJob } from '../protocol/contract.js';

export interface CallOptions {
  /** Kills the job, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
  /** Called each time that the job has run for another `promptSeconds`. */
  onSlow?: (notice: SlowJob) => void;
}
