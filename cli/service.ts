import { connect, type Client } from '../client/client.js';
import { reasonOf } from '../client/handshake.js';
import { stopService } from '../client/stop-service.js';
import { describeFallback } from '../core/pcre/describe-engine.js';
import { Engine } from '../core/pcre/engine.js';
import { effectiveSettings, engineOptions, readStored } from '../core/settings/stored.js';
import { printable } from '../core/text/printable.js';
import type { JobInfo, Method } from '../protocol/contract.js';
import { stateFolder } from '../protocol/discovery.js';
import { messageOf } from '../protocol/errors.js';
import { checkParams } from '../protocol/methods.js';
import { expectOperands, usageError, type Invocation } from './arguments.js';
import { CALLER_NAME, EXIT } from './commands.js';
import { describeService } from './output/describe-service.js';
import { columns, notify, print } from './output/terminal.js';
import { exitOnSignal } from './signals.js';

/** The commands `status`, `stop`, `jobs`, `kill` and `call`. */
export async function runServiceCommand(invocation: Invocation): Promise<number> {
  const { command } = invocation;
  const takesOperand = command === 'kill' || command === 'call';
  expectOperands(invocation, Number(takesOperand), command === 'call' ? 2 : Number(takesOperand));
  exitOnSignal();

  try {
    return await run(invocation, await connect({ name: CALLER_NAME }));
  } catch (error) {
    if (reasonOf(error) !== 'absent') throw error;
    notify(messageOf(error));
    if (command === 'status') explainOwnEngine();
    return command === 'call' ? EXIT.error : EXIT.nothing;
  }
}

async function run({ command, operands, flags }: Invocation, client: Client): Promise<number> {
  const printJson = (value: unknown): void => print(`${JSON.stringify(value)}\n`);
  if (command === 'status') {
    const status = await client.call('status');
    if (flags.json) printJson(status);
    else print(`${describeService(status)}\n${status.jobs.running} running, ${status.jobs.queued} queued\n`);
    if (status.engine.whyNotNative && !flags.json)
      print(`${printable(describeFallback(status.engine.whyNotNative))}\n`);
    status.warnings.forEach(notify);
  } else if (command === 'jobs') {
    const jobs = await client.call('jobs.list');
    if (flags.json) printJson(jobs);
    else if (jobs.length > 0) print(jobTable(jobs));
    else notify('no jobs');
  } else if (command === 'kill') {
    if (await client.call('jobs.kill', checkParams('jobs.kill', operands))) return EXIT.success;
    notify(`there is no job ${operands[0]}`);
    return EXIT.nothing;
  } else if (command === 'call') {
    printJson(await client.call(operands[0] as Method, parseParams(operands[1] ?? '{}')));
  } else {
    await stopService(stateFolder(), client);
  }
  return EXIT.success;
}

/** With no service, the engine that matters is the one that the command opens for itself. */
function explainOwnEngine(): void {
  const native = Engine.openNative(engineOptions(effectiveSettings(readStored(stateFolder()).stored)));
  if (typeof native === 'string') notify(describeFallback(native));
}

function parseParams(json: string): object {
  try {
    return JSON.parse(json) as object;
  } catch {
    throw usageError('the parameters are not valid JSON', 'call');
  }
}

function jobTable(jobs: JobInfo[]): string {
  const rows = jobs.map(({ id, state, elapsedMs, method, caller, pattern }) =>
    [String(id), state, `${(elapsedMs / 1000).toFixed(1)} s`, method, caller, pattern.slice(0, 80)].map(
      printable,
    ),
  );
  return columns([['ID', 'STATE', 'TIME', 'FUNCTION', 'CALLER', 'PATTERN'], ...rows]);
}
