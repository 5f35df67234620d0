import { isClosedPipe } from '../core/files/system-errors.js';
import { logIfUnexpected } from '../core/log/log.js';
import { VERSION } from '../core/runtime/build-info.js';
import { commandNamed, parseInvocation, type Invocation } from './arguments.js';
import { EXIT, type CommandName } from './commands.js';
import { commandHelp, overview } from './help.js';
import { reportError } from './output/errors.js';
import { print, printToStderr } from './output/terminal.js';
import { runPatternCommand } from './pattern/index.js';
import type { OwnWorker } from './pattern/worker/spawn.js';

/** Returns the exit status. */
type Runner = (invocation: Invocation, ahead?: OwnWorker) => Promise<number>;

/** Each dynamic import is a bundle of its own, so that a command pays only for what it uses. */
const service: Runner = async (invocation) => (await import('./service.js')).runServiceCommand(invocation);
const app: Runner = async (invocation) => (await import('./app/index.js')).runAppCommand(invocation);

const RUNNERS: Record<CommandName, Runner> = {
  match: runPatternCommand,
  capture: runPatternCommand,
  split: runPatternCommand,
  replace: runPatternCommand,
  test: runPatternCommand,
  token: async (invocation) => (await import('./token.js')).runTokenCommand(invocation),
  rename: async (invocation) => (await import('./rename/index.js')).runRename(invocation),
  undo: async (invocation) => (await import('./rename/undo.js')).runUndo(invocation),
  explain: async (invocation) => (await import('./understand.js')).runExplain(invocation),
  diagnose: async (invocation) => (await import('./understand.js')).runDiagnose(invocation),
  check: async (invocation) => (await import('./understand.js')).runCheck(invocation),
  serve: async (invocation) => (await import('./serve.js')).serve(invocation),
  status: service,
  stop: service,
  jobs: service,
  kill: service,
  call: service,
  open: app,
  find: app,
  completions: async (invocation) => (await import('./completions/index.js')).runCompletions(invocation),
};

async function run([first, ...args]: string[], ahead?: OwnWorker): Promise<number> {
  if (first === undefined) {
    printToStderr(overview());
    return EXIT.error;
  }
  if (['--version', '-V', '--help', '-h', 'help'].includes(first)) {
    if (first === '--version' || first === '-V') print(`${VERSION}\n`);
    else print(args[0] === undefined ? overview() : commandHelp(commandNamed(args[0])));
    return EXIT.success;
  }

  const invocation = parseInvocation(commandNamed(first), args);
  if (!invocation.flags.help) return RUNNERS[invocation.command](invocation, ahead);
  print(commandHelp(invocation.command));
  return EXIT.success;
}

/** `ahead` is a worker that start.ts has already spawned, in case the command needs one. */
export function main(args: string[], ahead?: OwnWorker): void {
  run(args, ahead).then(
    (status) => process.exit(status),
    (error: unknown) => {
      if (isClosedPipe(error)) process.exit(EXIT.success);
      logIfUnexpected(error);
      reportError(error);
      process.exit(EXIT.error);
    },
  );
}
