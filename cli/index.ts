#!/usr/bin/env node
import { VERSION } from '../protocol/build-info.js';
import { commandNamed, parseInvocation } from './arguments.js';
import { EXIT } from './commands.js';
import { commandHelp, overview } from './help.js';
import { runPatternCommand } from './pattern/index.js';
import { isClosedPipe, print, printToStderr, reportError } from './output/terminal.js';

/** Each dynamic import is a bundle of its own, so that a command pays only for what it uses. */
async function run([first, ...args]: string[]): Promise<number> {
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
  if (invocation.flags.help) {
    print(commandHelp(invocation.command));
    return EXIT.success;
  }
  switch (invocation.command) {
    case 'match':
    case 'capture':
    case 'split':
    case 'replace':
      return runPatternCommand(invocation);
    case 'token':
      return (await import('./token.js')).runTokenCommand(invocation);
    case 'serve':
      return (await import('./serve.js')).serve(invocation);
    case 'open':
    case 'find':
      return (await import('./app/index.js')).runAppCommand(invocation);
    default:
      return (await import('./service.js')).runServiceCommand(invocation);
  }
}

run(process.argv.slice(2)).then(
  (status) => process.exit(status),
  (error: unknown) => {
    if (isClosedPipe(error)) process.exit(EXIT.success);
    reportError(error);
    process.exit(EXIT.error);
  },
);
