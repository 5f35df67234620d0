import { COMMANDS } from '../commands.js';
import { FLAGS, type Flag } from '../flags.js';

/** The commands and their flags, in the form that each shell's script is generated from. */

export interface NamedFlag extends Flag {
  name: string;
  /** How the flag can be typed, such as `--max` and `-m`. */
  spellings: string[];
}

export interface CommandEntry {
  name: string;
  help: string;
  flags: NamedFlag[];
  /** The values to offer for the first operand. */
  choices: readonly string[];
  takesFiles: boolean;
}

export const SAVED_NAMES = 'xypcre completions --names 2>/dev/null';

export const ENTRIES: CommandEntry[] = Object.entries(COMMANDS).map(([name, command]) => ({
  name,
  help: command.help,
  choices: command.choices ?? [],
  takesFiles: /FILE|PATH/.test(command.operands),
  flags: command.flags.map((flagName) => {
    const flag: Flag = FLAGS[flagName];
    return {
      ...flag,
      name: flagName,
      spellings: [`--${flagName}`, ...(flag.short ? [`-${flag.short}`] : [])],
    };
  }),
}));
