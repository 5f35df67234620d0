import { XypcreError } from '../../protocol/errors.js';
import { badPattern, seesSearchStart, type Binding, type Code } from './binding.js';

/** The defaults that the original had from AutoIt. A pattern's own settings come later, and so win. */
const DEFAULTS = '(*ANYCRLF)(*BSR_ANYCRLF)';

/** A compiled pattern. */
export class Pattern {
  readonly code: Code;
  readonly groupCount: number;
  /** Whether the pattern's newline convention takes CRLF as one newline. */
  readonly crlfIsNewline: boolean;
  readonly seesSearchStart: boolean;

  constructor(
    readonly binding: Binding,
    source: string,
  ) {
    this.code = compile(binding, source);
    this.groupCount = this.code.groupCount;
    const settings = /^(?:\(\*[A-Z0-9_=]+\))*/.exec(source)?.[0] ?? '';
    const newline = settings.match(/\(\*(?:CR|LF|NUL|CRLF|ANY|ANYCRLF)\)/g)?.at(-1) ?? '';
    this.crlfIsNewline = !['(*CR)', '(*LF)', '(*NUL)'].includes(newline);
    this.seesSearchStart = seesSearchStart(source);
  }

  /** More than one under `(?J)`. */
  groupsNamed(name: string): number[] {
    return this.code.names.filter((entry) => entry.name === name).map((entry) => entry.group);
  }

  /** The names of groups 1 to n. */
  groupNames(): (string | null)[] {
    const names = new Array<string | null>(this.groupCount).fill(null);
    for (const { group, name } of this.code.names) names[group - 1] = name;
    return names;
  }
}

function compile(binding: Binding, source: string): Code {
  try {
    return binding.compile(DEFAULTS + source);
  } catch (error) {
    if (!(error instanceof XypcreError) || error.details.offset === undefined) throw error;
    const offset = Math.max(error.details.offset - DEFAULTS.length, 0);
    throw badPattern(`${error.message} at offset ${offset}`, offset);
  }
}
