import type { JobRow } from '../../../protocol/bridge.js';
import { isCurable } from '../../jobs/curing.js';
import type { ServiceJob } from '../../jobs/job.js';

/** The script's name without its route, or the command's file. Only the XYplorer include uses the original dialect. */
export function whoOf({ spec, described }: ServiceJob): string {
  const { name } = spec.caller;
  const task = spec.work?.task;
  if (name === 'drop folder' && task && 'dialect' in task && task.dialect === 'original') return 'XYplorer';
  return described?.file ?? name.replace(/ \((?:HTTP|socket)\)$/, '');
}

/** The row of one job, as it is while queued or running. */
export function rowOf(job: ServiceJob): JobRow {
  const { id, method, pattern, state, caller } = job.info();
  const { calledAt: time, elapsedMs } = job;
  const offers = state === 'running' && pattern !== '' ? 'why' : undefined;
  const { work } = job.spec;
  const cure = { isCurable: work !== undefined && isCurable(work.task), curing: job.curing?.state };
  return {
    key: id,
    id,
    count: 1,
    method,
    pattern,
    who: whoOf(job),
    caller,
    time,
    elapsedMs,
    state,
    offers,
    ...cure,
  };
}
