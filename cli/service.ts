import type { JobInfo, Status } from '../protocol/contract.js';
import { findService, stateFolder, type ServiceAddress } from '../protocol/discovery.js';
import { isAbsence, postCall } from '../client/post-call.js';
import { stopService } from '../client/stop-service.js';
import { expectOperands, usageError, type Invocation } from './arguments.js';
import { EXIT } from './commands.js';
import { describeService } from './output/describe-service.js';
import { columns, notify, print, printable } from './output/terminal.js';

/** `status`, `stop`, `jobs`, `kill` and `call`. */
export async function runServiceCommand(invocation: Invocation): Promise<number> {
  const { command } = invocation;
  const takesOperand = command === 'kill' || command === 'call';
  expectOperands(invocation, Number(takesOperand), command === 'call' ? 2 : Number(takesOperand));
  process.on('SIGINT', () => process.exit(EXIT.interrupted));

  const service = findService(stateFolder());
  const status =
    service && ((await postCall(service, 'status', {}).catch(ignoreAbsence)) as Status | undefined);
  if (!service || !status) {
    notify('no service is running');
    return command === 'call' ? EXIT.error : EXIT.nothing;
  }
  return run(invocation, service, status);
}

function ignoreAbsence(error: unknown): undefined {
  if (isAbsence(error)) return undefined;
  throw error;
}

async function run(
  { command, operands, flags }: Invocation,
  service: ServiceAddress,
  status: Status,
): Promise<number> {
  const printJson = (value: unknown): void => print(`${JSON.stringify(value)}\n`);
  if (command === 'status') {
    if (flags.json) printJson(status);
    else print(`${describeService(status)}\n${status.jobs.running} running, ${status.jobs.queued} queued\n`);
    status.warnings.forEach(notify);
  } else if (command === 'jobs') {
    const jobs = (await postCall(service, 'jobs.list', {})) as JobInfo[];
    if (flags.json) printJson(jobs);
    else if (jobs.length > 0) print(jobTable(jobs));
    else notify('no jobs');
  } else if (command === 'kill') {
    if (await postCall(service, 'jobs.kill', operands)) return EXIT.success;
    notify(`there is no job ${operands[0]}`);
    return EXIT.nothing;
  } else if (command === 'call') {
    printJson(await postCall(service, operands[0] ?? '', parseParams(operands[1] ?? '{}')));
  } else {
    await stopService(stateFolder(), service);
  }
  return EXIT.success;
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
