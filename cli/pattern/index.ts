import type { Plan } from '../../core/run/plan.js';
import { runIfQuick, type Transcript } from '../../core/run/quick-run.js';
import type { Settings } from '../../protocol/contract.js';
import type { Invocation } from '../arguments.js';
import { EXIT } from '../commands.js';
import { hintAtDash, hintAtQuotes } from '../hints.js';
import { runAsJob } from '../job.js';
import { notifyHint } from '../output/errors.js';
import { runWhereFastest } from '../route.js';
import { Effects } from './effects/effects.js';
import { listInputs } from './request/list-inputs.js';
import { preloadIfSmall } from './request/small-input.js';
import { StandardInput } from './request/standard-input.js';
import { toPlan } from './request/to-plan.js';
import type { OwnWorker } from './worker/spawn.js';
import { runInWorker, type RunContext } from './worker/supervise.js';

/** The commands `match`, `capture`, `split`, `replace` and `test`. docs/architecture.md has a diagram of their path. */
export function runPatternCommand(invocation: Invocation, ahead?: OwnWorker): Promise<number> {
  const { call, plan, paths } = toPlan(invocation);
  return runAsJob(call, async (job) => {
    const effects = new Effects(plan.action, job, invocation.flags);
    const inputs = await listInputs(paths, plan.action, { invocation, job, effects });
    const stdin = await StandardInput.openFor(inputs);
    await executePlan({ ...plan, inputs }, call.settings, { stdin, job, effects, ahead });
    const status = await effects.finish();
    hintAtDash(invocation, status === EXIT.nothing ? 'unmatched' : 'matched');
    hintAtQuotes(call, effects.ending?.matched === true);
    effects.ending?.hints.forEach(notifyHint);
    return status;
  });
}

function executePlan(given: Plan, settings: Settings, parts: RunContext): Promise<unknown> {
  const small = preloadIfSmall(given, parts.stdin);
  const plan = small ?? given;
  const replay = async (transcript: Transcript | null): Promise<true | undefined> => {
    if (!transcript) return undefined;
    // The work is done, so stop the timeout: a pager may hold up the output.
    parts.job.waiting();
    for (const [report, bytes] of transcript)
      await parts.effects.apply(report, [Buffer.from(bytes, 'base64')]);
    return true;
  };
  return runWhereFastest<unknown>(settings, {
    isSmall: small !== undefined,
    here: (engine) => replay(runIfQuick(engine, plan)),
    async inService(service) {
      parts.job.start();
      return replay((await service('command.run', { data: JSON.stringify(plan) })) as Transcript | null);
    },
    inWorker: () => runInWorker(plan, parts),
  });
}
