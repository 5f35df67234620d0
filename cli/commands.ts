/** Every command and flag, defined once, with its help. */

export interface Flag {
  /** What its value is called; a flag without one is a switch. */
  value?: string;
  short?: string;
  help: string;
}

export const FLAGS = {
  string: { value: 'TEXT', short: 's', help: 'take TEXT as the input' },
  lines: { short: 'l', help: 'make each line a subject, and stream the input' },
  null: { short: '0', help: 'end each result with NUL; with --lines, read NUL-ended records' },
  encoding: { value: 'NAME', help: 'read the input as NAME, such as shift_jis, even if it looks binary' },
  saved: { value: 'NAME', help: 'use a saved pattern in place of PATTERN (and REPLACEMENT)' },
  timeout: { value: 'MS', help: 'give up after MS milliseconds' },
  json: { help: 'print JSON, one value a line' },
  format: { value: '0|1|2', help: 'token list format: 0 joined, 1 joined and escaped, 2 with lengths' },
  sep: { value: 'TEXT', help: 'the separator of formats 0 and 1 (default ||)' },
  'with-filename': { short: 'H', help: 'name the file with each result (default with several files)' },
  'no-filename': { help: 'never name the file' },
  index: { value: 'N', help: 'print only match N, or the last if there are fewer' },
  group: { value: 'N|NAME', short: 'g', help: 'the group to print (default 1)' },
  mode: {
    value: 'MODE',
    help: 'xypcre (default), extended (adds \\U \\L \\E \\u \\l \\n \\r \\t) or literal',
  },
  write: { short: 'w', help: 'rewrite the files, keeping their encoding and all else' },
  diff: { help: 'print a unified diff, and change nothing' },
  port: { value: 'N', help: 'listen on port N; 0 takes any free one' },
  help: { short: 'h', help: 'print this help' },
} satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export interface Command {
  operands: string;
  help: string;
  flags: FlagName[];
  example?: string;
}

const INPUT: FlagName[] = ['string', 'lines', 'null', 'encoding'];
const PATTERN: FlagName[] = [...INPUT, 'saved', 'timeout', 'json', 'with-filename', 'no-filename'];
const TOKENS: FlagName[] = ['format', 'sep', ...PATTERN];

export const COMMANDS = {
  match: {
    operands: 'PATTERN [FILE...]',
    help: 'print every match',
    flags: ['index', ...TOKENS],
    example: "xypcre match 'b+(?=,d)' --string a,b,c,a,bb,d",
  },
  capture: {
    operands: 'PATTERN [FILE...]',
    help: 'print one group of every match',
    flags: ['group', ...TOKENS],
    example: "xypcre capture '(?<key>\\w+)=' --group key --string 'a=1 b=2'",
  },
  split: {
    operands: 'PATTERN [FILE...]',
    help: 'print the pieces between the matches',
    flags: TOKENS,
    example: "xypcre split '(?=[A-Z])' --string MyTaxFile",
  },
  replace: {
    operands: 'PATTERN REPLACEMENT [FILE...]',
    help: 'replace every match; $0, $1 and ${name} stand for groups',
    flags: ['mode', 'write', 'diff', ...PATTERN],
    example: "xypcre replace '(\\d+)-(\\d+)' '$2-$1' --string 10-20",
  },
  token: {
    operands: '[INDEX|count] [FILE...]',
    help: 'print one token of a token list, or their number',
    flags: ['format', 'sep', 'json', ...INPUT],
    example: "xypcre token -1 --string '1+2|abb'",
  },
  serve: { operands: '', help: 'run the service, without a tray', flags: ['port'] },
  status: { operands: '', help: 'say whether a service is running, and on which engine', flags: ['json'] },
  stop: { operands: '', help: 'stop the service', flags: [] },
  jobs: { operands: '', help: 'list the queued and running jobs', flags: ['json'] },
  kill: { operands: 'ID', help: 'kill a job', flags: [] },
  call: {
    operands: 'METHOD [JSON]',
    help: 'call any method of the service, and print the result as JSON',
    flags: [],
    example: `xypcre call settings.set '{"timeoutMs": 60000}'`,
  },
  open: {
    operands: '[jobs|match|settings]',
    help: "show the tray app's window, starting the app if need be",
    flags: [],
  },
  find: { operands: '', help: "print the tray app's path, downloading it if it is missing", flags: [] },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

export const EXIT = { success: 0, nothing: 1, error: 2, interrupted: 130 } as const;
