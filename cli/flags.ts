import { REPLACE_MODES } from '../protocol/contract.js';
import { KINDS, SORTS } from '../protocol/draft.js';

/** Every flag. Parsing, the help, completions and the call's parameters are all derived from this table. */

export interface Flag {
  /** The commands that take the flag. By default, all do. */
  of?: string[];
  /** The name of the flag's value in the help. A flag without one is a switch. */
  value?: string;
  /** The values that a shell offers for it. */
  choices?: readonly string[];
  short?: string;
  /** The method parameter that the flag sets. */
  param?: string;
  /** Flags that it cannot go with. */
  excludes?: string[];
  /** A flag that it goes with only. */
  needs?: string;
  help: string;
}

const COMMON_ENCODINGS = [
  ...['utf-8', 'utf-16le', 'utf-16be', 'windows-1250', 'windows-1251', 'windows-1252'],
  ...['shift_jis', 'gbk', 'big5', 'cp949'],
];

const LISTING = ['match', 'capture', 'split'];
const PRINTING = [...LISTING, 'replace'];
const REPLACING = ['replace', 'rename'];
const SEARCHING = [...PRINTING, 'test'];
const READING = [...SEARCHING, 'token'];
const MATCHING = [...SEARCHING, 'rename', 'diagnose', 'check'];
const PARSING = [...MATCHING, 'explain'];

const NOT_WITH_COUNTS = ['write', 'diff', 'format', 'sep', 'line-number', 'keep-encoding'];

export const FLAGS = {
  index: {
    of: ['match'],
    value: 'N',
    param: 'index',
    help: 'print only match N, or the last if there are fewer',
  },
  group: {
    of: ['capture'],
    value: 'N|NAME',
    short: 'g',
    param: 'index',
    help: 'the group to print (default 1)',
  },
  with: {
    of: REPLACING,
    value: 'TEXT',
    help: 'the replacement, in place of the operand; --with= is the empty one, in every shell',
  },
  mode: {
    of: REPLACING,
    value: 'MODE',
    choices: REPLACE_MODES,
    param: 'mode',
    help: 'xypcre (default), extended (adds \\U \\L \\E \\u \\l \\n \\r \\t) or literal',
  },
  max: {
    of: REPLACING,
    value: 'N',
    short: 'm',
    param: 'max',
    help: 'replace only the first N matches of each text',
  },
  write: {
    of: REPLACING,
    short: 'w',
    excludes: ['string'],
    help: 'change the files, in place of printing what would come out',
  },
  backup: {
    of: ['replace'],
    needs: 'write',
    help: "with --write, keep each changed file's old bytes as FILE.bak",
  },
  diff: { of: ['replace'], excludes: ['json'], help: 'print a unified diff, and change nothing' },

  recursive: {
    of: [...SEARCHING, 'rename'],
    short: 'r',
    excludes: ['string'],
    help: 'take in what is inside a folder, at any depth; no link is followed',
  },
  all: { of: SEARCHING, needs: 'recursive', help: 'with -r, take in hidden and ignored files too' },
  include: {
    of: [...SEARCHING, 'rename'],
    value: 'GLOB',
    needs: 'recursive',
    help: 'with -r, take in only what GLOB matches; it may repeat',
  },
  exclude: {
    of: [...SEARCHING, 'rename'],
    value: 'GLOB',
    needs: 'recursive',
    help: 'with -r, leave out the files and folders that GLOB matches; it may repeat',
  },
  'line-number': {
    of: ['match', 'capture'],
    short: 'n',
    excludes: ['json', 'format', 'sep'],
    help: 'print the line on which each match starts',
  },
  count: {
    of: SEARCHING,
    short: 'c',
    excludes: [...NOT_WITH_COUNTS, 'files-with-matches', 'index'],
    help: 'print only the number of matches',
  },
  'files-with-matches': {
    of: SEARCHING,
    excludes: [...NOT_WITH_COUNTS, 'string', 'no-filename'],
    help: 'print only the names of the files that match',
  },
  stem: { of: ['rename'], help: "match a file's name without its extension" },
  only: { of: ['rename'], value: 'KIND', choices: KINDS, help: 'rename only files, or only folders' },
  sort: {
    of: ['rename'],
    value: 'ORDER',
    choices: SORTS,
    help: 'the order in which ${#} counts: name (default), date (oldest first) or given',
  },
  'per-folder': { of: ['rename'], help: 'start ${#} again in each folder' },
  'keep-pairs': { of: ['rename'], help: "give a.jpg and a.xmp one count and one date: the first one's" },
  start: { of: ['rename'], value: 'N', help: 'the first number of ${#} (default 1)' },
  step: { of: ['rename'], value: 'N', help: 'what ${#} grows by (default 1)' },
  pad: { of: ['rename'], value: 'N', help: 'fill ${#} and ${#number} with zeros up to N digits' },
  add: { of: ['rename'], value: 'N', help: 'add N, which may be negative, to ${#number}' },

  list: { of: ['undo'], excludes: ['forget'], help: 'list what can be undone, newest first' },
  forget: { of: ['undo'], help: 'drop the newest from that list, and rename nothing' },

  'ignore-case': { of: PARSING, short: 'i', param: 'ignoreCase', help: 'as a leading (?i)' },
  unicode: {
    of: PARSING,
    short: 'u',
    param: 'unicode',
    help: 'as a leading (*UCP): \\w, \\d and \\b know all of Unicode',
  },
  fixed: { of: PARSING, short: 'F', param: 'fixed', help: 'the pattern is plain text' },
  saved: {
    of: PARSING,
    value: 'NAME',
    param: 'saved',
    help: 'use a saved pattern in place of PATTERN (and REPLACEMENT)',
  },
  timeout: { of: MATCHING, value: 'MS', param: 'timeoutMs', help: 'give up after MS milliseconds' },

  string: { of: [...READING, 'diagnose'], value: 'TEXT', short: 's', help: 'take TEXT as the input' },
  lines: { of: READING, short: 'l', help: 'take each line by itself, and stream the input' },
  null: { of: [...READING, 'rename'], short: '0', help: 'NUL ends each result, and each line that is read' },
  encoding: {
    of: [...READING, 'diagnose'],
    value: 'NAME',
    choices: COMMON_ENCODINGS,
    help: 'read the input as NAME, such as shift_jis, even if it looks binary',
  },

  'keep-encoding': { of: PRINTING, excludes: ['json'], help: "print in the input's encoding, not in UTF-8" },
  format: {
    of: [...LISTING, 'token'],
    value: '0|1|2',
    choices: ['0', '1', '2'],
    help: 'token list format: 0 joined, 1 joined and escaped, 2 with lengths',
  },
  sep: { of: [...LISTING, 'token'], value: 'TEXT', help: 'the separator of formats 0 and 1 (default ||)' },
  json: {
    of: [...PRINTING, 'token', 'rename', 'undo', 'explain', 'diagnose', 'check', 'status', 'jobs'],
    help: 'print JSON, one value a line',
  },
  'with-filename': {
    of: PRINTING,
    short: 'H',
    help: 'name the file with each result (default with several files)',
  },
  'no-filename': { of: PRINTING, help: 'never name the file' },

  port: { of: ['serve'], value: 'N', help: 'listen on port N; 0 takes any free one' },
  names: { of: ['completions'], help: 'print the names of the saved patterns, as the completions ask for' },
  help: { short: 'h', help: 'print this help' },
} satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;
export type Flags = { [Name in FlagName]?: (typeof FLAGS)[Name] extends { value: string } ? string : true };

/** The method parameters that these flags set, still as strings. `checkParams` converts and checks them. */
export function paramsOf(flags: Flags): Record<string, string | true> {
  const params: Record<string, string | true> = {};
  for (const [name, value] of Object.entries(flags)) {
    const { param }: Flag = FLAGS[name as FlagName];
    if (param) params[param] = value;
  }
  return params;
}
