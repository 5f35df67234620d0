import type { Plan } from '../../core/run/plan.js';
import { runIfQuick, type Transcript } from '../../core/run/quick-run.js';
import type { Invocation } from '../arguments.js';
import { EXIT } from '../commands.js';
import { hintAtDash, hintAtMissingReplacement } from '../hints.js';
import { runAsJob, type CommandJob } from '../job.js';
import { notifyHint } from '../output/errors.js';
import { runWhereFastest } from '../route.js';
import { Effects } from './effects/effects.js';
import { holdIfSmall } from './request/small-input.js';
import { StandardInput } from './request/standard-input.js';
import { toPlan } from './request/to-plan.js';
import type { OwnWorker } from './worker/spawn.js';
import { runInWorker } from './worker/supervise.js';

/** `match`, `capture`, `split`, `replace` and `test`. docs/architecture.md draws the command's path. */
export function runPatternCommand(invocation: Invocation, ahead?: OwnWorker): Promise<number> {
  const { call, plan } = toPlan(invocation);
  hintAtMissingReplacement(call);
  return runAsJob(call, async (job) => {
    const effects = new Effects(plan, job, invocation.flags.backup === true);
    await carryOut(plan, job, effects, ahead);
    const status = await effects.finish();
    hintAtDash(invocation, status === EXIT.nothing ? 'unmatched' : 'matched');
    effects.ending?.hints.forEach(notifyHint);
    return status;
  });
}

async function carryOut(given: Plan, job: CommandJob, effects: Effects, ahead?: OwnWorker): Promise<void> {
  const stdin = await StandardInput.openFor(given.inputs);
  const small = holdIfSmall(given, stdin);
  const plan = small ?? given;
  job.start();
  const transcript = await runWhereFastest<Transcript>(plan.engine, {
    isSmall: small !== undefined,
    here: (engine) => runIfQuick(engine, plan),
    inService: async (call) =>
      ((await call('command.run', { data: JSON.stringify(plan) })) as Transcript | null) ?? undefined,
    // A worker's reports take effect as they come, so none are left.
    inWorker: () => runInWorker(plan, { stdin, job, effects }, ahead).then(() => []),
  });
  if (transcript.length > 0) job.waiting();
  for (const [report, bytes] of transcript) await effects.apply(report, [Buffer.from(bytes, 'base64')]);
}
