import { parseArgs } from 'node:util';
import type { NameRule } from '../core/files/tree/name-filter.js';
import { COMMANDS, type CommandName } from './commands.js';
import { FLAGS, type Flag, type FlagName, type Flags } from './flags.js';
import { expandWildcards } from './wildcards.js';

export interface Invocation {
  command: CommandName;
  operands: string[];
  flags: Flags;
  /** Every `--include` and `--exclude`, in order. */
  nameRules: NameRule[];
  /** An argument such as `-san`, which was read as `-s an`, but may have been meant as a pattern. */
  gluedString?: string;
  /** The replacement was given as `--with=TEXT`. That argument is never empty, so no shell can have dropped it. */
  hasJoinedReplacement: boolean;
}

export function usageError(problem: string, command?: CommandName): Error {
  return new Error(`${problem}; see "xypcre ${command ? `${command} ` : ''}--help"`);
}

export function commandNamed(name: string): CommandName {
  if (Object.hasOwn(COMMANDS, name)) return name as CommandName;
  throw usageError(`there is no command "${name}"`);
}

/**
 * Parses a command's arguments. The strict mode of `parseArgs` would refuse `--string -x` and `token -1`, so the checks
 * are made here.
 */
export function parseInvocation(command: CommandName, args: string[]): Invocation {
  const options = Object.fromEntries(
    COMMANDS[command].flags.map((name) => {
      const { value, short }: Flag = FLAGS[name];
      return [name, { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) }];
    }),
  );

  // `parseArgs` takes quadratic time, so give it only what may be an option or an option's value, not thousands of file
  // names.
  const mayBeOption = (index: number): boolean => args[index]?.startsWith('-') === true;
  const places = [...args.keys()].filter((index) => mayBeOption(index) || mayBeOption(index - 1));
  const possibleOptions = places.map((index) => args[index] as string);

  const notOperands = new Set(places);
  const flags: Record<string, string | true> = {};
  const nameRules: NameRule[] = [];
  let gluedString: string | undefined;
  let hasJoinedReplacement = false;
  const tokens =
    possibleOptions.length > 0
      ? parseArgs({ args: possibleOptions, options, strict: false, tokens: true }).tokens
      : [];
  for (const token of tokens) {
    const argument = possibleOptions[token.index] ?? '';
    if (token.kind === 'option-terminator') continue;
    if (token.kind === 'positional' || /^-[1-9]\d*$/.test(argument)) {
      notOperands.delete(places[token.index] as number);
      continue;
    }
    const type = Object.hasOwn(options, token.name) ? options[token.name]?.type : undefined;
    if (!type)
      throw usageError(
        `${command} has no option ${token.rawName} (put -- before text that starts with -)`,
        command,
      );
    if ((type === 'string') !== (token.value !== undefined)) {
      throw usageError(`${token.rawName} ${type === 'string' ? 'needs a' : 'takes no'} value`, command);
    }
    if (
      token.inlineValue &&
      !token.rawName.startsWith('--') &&
      takesNumber(token.name) &&
      !/^\d/.test(token.value)
    )
      throw usageError(
        `${argument} was read as ${token.rawName} ${token.value}, which needs a number (put -- before text that starts with -)`,
        command,
      );
    flags[token.name] = token.value ?? true;
    if (token.name === 'include' || token.name === 'exclude')
      nameRules.push({ kind: token.name, glob: token.value ?? '' });
    if (token.rawName === '-s' && token.inlineValue) gluedString = argument;
    if (token.name === 'with') {
      hasJoinedReplacement = token.inlineValue === true;
      if (!hasJoinedReplacement && token.value?.startsWith('-'))
        throw usageError(
          `write --with=${token.value} if that is the replacement, or --with= for an empty one`,
          command,
        );
    }
  }

  const operands = args.filter((_, index) => !notOperands.has(index));
  const invocation = { command, operands, flags, nameRules, gluedString, hasJoinedReplacement };
  for (const name of Object.keys(flags) as FlagName[]) {
    const { excludes = [], needs }: Flag = FLAGS[name];
    if (needs && !(needs in flags)) throw usageError(`--${name} goes with --${needs}`, command);
    for (const other of excludes) refuseTogether(invocation, [name, other as FlagName]);
  }
  return invocation;
}

function takesNumber(name: string): boolean {
  const { value }: Flag = FLAGS[name as FlagName];
  return value === 'N';
}

export function refuseTogether({ command, flags }: Invocation, ...pairs: [FlagName, FlagName][]): void {
  for (const [one, other] of pairs) {
    if (one in flags && other in flags) throw usageError(`--${one} cannot go with --${other}`, command);
  }
}

export function expectOperands({ command, operands }: Invocation, min: number, max: number): void {
  if (operands.length > max) throw usageError(`${command} does not take "${operands[max]}"`, command);
  if (operands.length < min) throw usageError(`${command} needs ${COMMANDS[command].operands}`, command);
}

/** The files to read; none if the input is `--string`. */
export function inputFiles({ command, flags }: Invocation, named: string[]): string[] {
  if (flags.string === undefined) return named.length > 0 ? expandWildcards(named) : ['-'];
  if (named.length > 0) throw usageError(`--string cannot go with a file ("${named[0]}")`, command);
  return [];
}
