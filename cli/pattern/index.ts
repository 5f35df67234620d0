import { STANDARD_INPUT } from '../../core/files/text-input.js';
import type { Invocation } from '../arguments.js';
import { EXIT } from '../commands.js';
import { giveHints, hintAtDash, hintAtMissingReplacement } from '../hints.js';
import { runAsJob, type CommandJob } from '../job.js';
import { Effects } from './effects.js';
import { runInService } from './in-service.js';
import type { Plan } from './plan.js';
import { tryQuickly } from './quick-try.js';
import { toPlan } from './request.js';
import { StandardInput } from './standard-input.js';

/** `match`, `capture`, `split`, `replace` and `test`. docs/architecture.md draws the command's path. */
export function runPatternCommand(invocation: Invocation): Promise<number> {
  const { call, plan } = toPlan(invocation);
  hintAtMissingReplacement(call);
  return runAsJob(call, async (job) => {
    const effects = new Effects(plan, job);
    if (!(await runInService(plan, job, effects))) await runByItself(plan, job, effects);
    const status = await effects.finish();
    const outcome = status === EXIT.nothing ? 'unmatched' : 'matched';
    hintAtDash(invocation, outcome);
    giveHints(call, { outcome }, effects.samples.subjects());
    return status;
  });
}

/** A worker takes as long to start as the command itself, so small input is first tried without one. */
async function runByItself(plan: Plan, job: CommandJob, effects: Effects): Promise<void> {
  const input = plan.files.includes(STANDARD_INPUT) ? await StandardInput.open() : undefined;
  const reports = tryQuickly(plan, input);
  if (reports) for (const [report, bytes] of reports) await effects.apply(report, bytes);
  else await (await import('./in-worker.js')).runInWorker(plan, input, job, effects);
}
