import type { SlowJob } from '../protocol/contract.js';

export interface CallOptions {
  /** Kills the job, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
  /** Called every `promptSeconds` that the job runs. */
  onSlow?: (notice: SlowJob) => void;
}
