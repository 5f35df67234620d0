import { VIEWS } from '../protocol/contract.js';
import { METHOD_NAMES } from '../protocol/methods.js';
import { FLAGS, type Flag, type FlagName } from './flags.js';

/** Every command, with its help. flags.ts says which flags each one takes. */

export const SHELLS = ['bash', 'zsh', 'fish', 'powershell'] as const;

interface Description {
  operands: string;
  /** The values that completions offer for the first operand. */
  choices?: readonly string[];
  help: string;
  /** For a POSIX shell, with single quotes only. help.ts translates it for Windows. */
  example?: string;
  notes?: string;
}

const FIELDS = `Fields in the replacement:
  \${#}                          a counter
  \${#date} \${#date:FORMAT}      when the item was last modified; FORMAT takes YYYY YY MM DD hh mm ss
  \${#folder}                    the name of its folder
  \${#number} \${#number:GROUP}   the match, or a group, as a number`;

const DESCRIPTIONS = {
  match: {
    operands: 'PATTERN [FILE...]',
    help: 'print every match',
    example: "xypcre match 'b+(?=,d)' --string 'a,b,c,a,bb,d'",
  },
  capture: {
    operands: 'PATTERN [FILE...]',
    help: 'print one group of every match',
    example: "xypcre capture '(?<key>\\w+)=' --group key --string 'a=1 b=2'",
  },
  split: {
    operands: 'PATTERN [FILE...]',
    help: 'print the pieces between the matches',
    example: "xypcre split '(?=[A-Z])' --string MyTaxFile",
  },
  replace: {
    operands: 'PATTERN REPLACEMENT [FILE...]',
    help: 'replace every match; $0, $1 and ${name} stand for groups',
    example: "xypcre replace '(\\d+)-(\\d+)' '$2-$1' --string 10-20",
  },
  test: {
    operands: 'PATTERN [FILE...]',
    help: 'print nothing, and say by the exit status whether it matches',
    example: "xypcre test -i '\\.jpe?g$' --string IMG_01.JPG",
  },
  token: {
    operands: '[INDEX|count] [FILE...]',
    help: 'print one token of a token list, or their number',
    example: "xypcre token -1 --string '1+2|abb'",
  },
  rename: {
    operands: 'PATTERN REPLACEMENT [PATH...]',
    help: 'show how files would be renamed, or with --write rename them',
    example: "xypcre rename --stem '.+' '${#folder} ${#date:YYYYMMDD} ${#}' --sort date --pad 2 Rome/*",
    notes: FIELDS,
  },
  undo: { operands: '', help: 'take back the newest rename that is not yet undone' },
  explain: {
    operands: 'PATTERN',
    help: 'say what each part of a pattern does',
    example: "xypcre explain '^(?<year>\\d{4})-'",
  },
  diagnose: {
    operands: 'PATTERN [FILE]',
    help: 'find out why a pattern is slow on a text',
    example: "xypcre diagnose '^(\\w+\\s?)*$' --string 'A sentence that does not end as expected!'",
  },
  check: {
    operands: 'PATTERN',
    help: 'look for a text on which a pattern is too slow',
    example: "xypcre check '^\\d+(\\.\\d+)*$'",
  },
  serve: { operands: '', help: 'run the service, without a tray' },
  status: { operands: '', help: 'say whether a service is running, and on which engine' },
  stop: { operands: '', help: 'stop the service' },
  jobs: { operands: '', help: 'list the queued and running jobs' },
  kill: { operands: 'ID', help: 'kill a job' },
  call: {
    operands: 'METHOD [JSON]',
    choices: METHOD_NAMES.filter((name) => name !== 'command.run'),
    help: 'call any method of the service, and print the result as JSON',
    example: `xypcre call settings.set '{"timeoutMs":60000}'`,
  },
  open: {
    operands: '[VIEW] [PATH...]',
    choices: VIEWS,
    help: 'show the tray app: jobs, match, settings, connect, or rename with these paths',
  },
  find: { operands: '', help: "print the tray app's path, downloading it if it is missing" },
  completions: {
    operands: 'SHELL',
    choices: SHELLS,
    help: 'print the completions for bash, zsh, fish or powershell',
  },
} satisfies Record<string, Description>;

export type CommandName = keyof typeof DESCRIPTIONS;
export type Command = Description & { flags: FlagName[] };

function flagsOf(command: string): FlagName[] {
  return (Object.keys(FLAGS) as FlagName[]).filter(
    (name) => (FLAGS[name] as Flag).of?.includes(command) ?? true,
  );
}

export const COMMANDS = Object.fromEntries(
  Object.entries(DESCRIPTIONS).map(([name, description]) => [name, { ...description, flags: flagsOf(name) }]),
) as Record<CommandName, Command>;

/** How the command appears in the job list. */
export const CALLER_NAME = 'xypcre command';

export const EXIT = { success: 0, nothing: 1, error: 2, interrupted: 130 } as const;
