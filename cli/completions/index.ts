import { readStored } from '../../core/settings/stored.js';
import { stateFolder } from '../../protocol/discovery.js';
import { expectOperands, usageError, type Invocation } from '../arguments.js';
import { EXIT, SHELLS } from '../commands.js';
import { print } from '../output/terminal.js';
import { bashScript } from './bash.js';
import { fishScript } from './fish.js';
import { powerShellScript } from './powershell.js';
import { zshScript } from './zsh.js';

const SCRIPTS: Record<(typeof SHELLS)[number], () => string> = {
  bash: bashScript,
  zsh: zshScript,
  fish: fishScript,
  powershell: powerShellScript,
};

/**
 * Prints a shell's script. The scripts run `xypcre completions --names` at each completion, so a newly saved pattern is
 * offered at once.
 */
export function runCompletions(invocation: Invocation): number {
  const count = invocation.flags.names ? 0 : 1;
  expectOperands(invocation, count, count);
  const shell = SHELLS.find((name) => name === invocation.operands[0]);
  if (shell) print(SCRIPTS[shell]());
  else if (invocation.flags.names)
    for (const { name } of readStored(stateFolder()).stored.patterns) print(`${name}\n`);
  else throw usageError(`SHELL must be one of ${SHELLS.join(', ')}`, 'completions');
  return EXIT.success;
}
