import { COMMANDS, type CommandName } from './commands.js';
import { FLAGS, type Flag } from './flags.js';
import { columns } from './output/terminal.js';

const NOTES = `Patterns are PCRE2, with their flags inline: (?i) (?m) (?s) (?x) (*UCP).
Input is --string, the files, the folders of -r, or standard input.
Put -- before a pattern that starts with a dash.
Exit status: 0 matched, 1 no match, 2 error, 130 interrupted.`;

export function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { operands, help }]) => [`  ${name} ${operands}`, help]);
  return `xypcre: real PCRE regular expressions for scripts

Usage: xypcre COMMAND [ARGUMENTS] [OPTIONS]

${columns(rows)}
${NOTES}
"xypcre COMMAND --help" lists a command's options; "xypcre --version" prints the version.
`;
}

/** Versions of PowerShell differ in how they pass on a double quote, so an example with one has no form for it. */
export function windowsExamples(example: string): { cmd: string; powerShell?: string } {
  const cmd = example.replaceAll('"', '\\"').replaceAll("'", '"');
  return example.includes('"') ? { cmd } : { cmd, powerShell: example };
}

/** There is no telling which shell has started the command, so on Windows the example is shown for both. */
function describeExample(example: string): string {
  if (process.platform !== 'win32') return `Example:\n  ${example}\n`;
  const { cmd, powerShell = 'use Invoke-Xypcre, of the module xypcre.psm1' } = windowsExamples(example);
  return `Example in cmd:\n  ${cmd}\nIn PowerShell:\n  ${powerShell}\n`;
}

export function commandHelp(name: CommandName): string {
  const { operands, help, flags, example, notes } = COMMANDS[name];
  const rows = flags.map((flagName) => {
    const flag: Flag = FLAGS[flagName];
    return [`  ${flag.short ? `-${flag.short},` : '   '} --${flagName} ${flag.value ?? ''}`, flag.help];
  });
  return [
    `Usage: ${['xypcre', name, operands, '[OPTIONS]'].filter(Boolean).join(' ')}\n`,
    `${help.charAt(0).toUpperCase()}${help.slice(1)}.\n`,
    columns(rows),
    ...(notes ? [`${notes}\n`] : []),
    ...(example ? [describeExample(example)] : []),
    ...(flags.includes('lines') && operands.startsWith('PATTERN') ? [`${NOTES}\n`] : []),
  ].join('\n');
}
