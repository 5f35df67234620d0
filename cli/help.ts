import { COMMANDS, type CommandName } from './commands.js';
import { FLAGS, type Flag } from './flags.js';
import { columns } from './output/terminal.js';

const NOTES = `Patterns are PCRE2, with their flags inline: (?i) (?m) (?s) (?x) (*UCP).
Input is --string, the files, or standard input. Put -- before a pattern that starts with a dash.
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
    ...(example ? [`Example:\n  ${example}\n`] : []),
    ...(flags.includes('lines') && operands.startsWith('PATTERN') ? [`${NOTES}\n`] : []),
  ].join('\n');
}
