import type { PatternOptions } from '../../protocol/contract.js';
import { applyEdits, literalEdits, offsetBeforeEdits, type PatternEdit } from '../syntax/edits.js';
import { originalDialectEdits } from '../syntax/original-dialect.js';
import { parsePattern } from '../syntax/parse.js';
import { badPattern, PCRE2, seesSearchStart, type Binding, type Code } from './binding.js';
import { JIT_WORKAROUNDS } from './jit-bugs.js';
import { LIBRARY_WORKAROUNDS } from './library-bugs.js';
import { noteOnVersion } from './newer-syntax.js';
import { workaroundEdits } from './workaround.js';

/**
 * The original xypcre's defaults, which came from AutoIt. A pattern's own settings follow these, and so override them.
 */
const DEFAULTS = '(*ANYCRLF)(*BSR_ANYCRLF)';

/** `\C` is forbidden. It matches one code unit, so it would split characters, and differently on each engine. */
const ALWAYS = PCRE2.UTF | PCRE2.NEVER_BACKSLASH_C;

/** A compiled pattern. */
export class Pattern {
  readonly code: Code;
  readonly groupCount: number;
  readonly dialect: PatternOptions['dialect'];
  /** Whether the pattern's newline convention takes CRLF as one newline. */
  readonly crlfIsNewline: boolean;
  readonly seesSearchStart: boolean;
  /** The edits that turn the caller's pattern into PCRE2's syntax, for `fixed` and `dialect`. */
  private readonly edits: PatternEdit[];
  /** Further edits, applied after those, that avoid the library's bugs. */
  private readonly workarounds: PatternEdit[];

  /** `flags` are extra PCRE2 compile options. */
  constructor(
    readonly binding: Binding,
    source: string,
    options: PatternOptions = {},
    flags = 0,
  ) {
    this.dialect = options.dialect;
    this.edits = editsFor(source, options);
    const edited = applyEdits(source, this.edits);
    const optionFlags = (options.ignoreCase ? PCRE2.CASELESS : 0) | (options.unicode ? PCRE2.UCP : 0);
    const { jit, pcre2: version } = binding.info;
    const usesJit = jit && (flags & PCRE2.AUTO_CALLOUT) === 0;
    const needed = usesJit ? [...LIBRARY_WORKAROUNDS, ...JIT_WORKAROUNDS] : LIBRARY_WORKAROUNDS;
    this.workarounds = workaroundEdits(needed, edited, { ...options, version });
    this.code = this.compile(edited, ALWAYS | optionFlags | flags);
    this.groupCount = this.code.groupCount;

    const settings = /^(?:\(\*[A-Z0-9_=]+\))*/.exec(edited)?.[0] ?? '';
    const newline = settings.match(/\(\*(?:CR|LF|NUL|CRLF|ANY|ANYCRLF)\)/g)?.at(-1) ?? '';
    this.crlfIsNewline = !['(*CR)', '(*LF)', '(*NUL)'].includes(newline);
    this.seesSearchStart = seesSearchStart(edited);
  }

  /** The numbers of the groups with this name. There can be several under `(?J)`. */
  groupsNamed(name: string): number[] {
    return this.code.names.filter((entry) => entry.name === name).map((entry) => entry.group);
  }

  /** The names of groups 1 to n. */
  groupNames(): (string | null)[] {
    const names = new Array<string | null>(this.groupCount).fill(null);
    for (const { group, name } of this.code.names) names[group - 1] = name;
    return names;
  }

  /** Maps an offset in the text that PCRE2 compiled back to the caller's pattern. */
  ownOffset(compiledOffset: number): number {
    return offsetBeforeEdits(this.offsetBeforeWorkarounds(compiledOffset), this.edits);
  }

  private offsetBeforeWorkarounds(compiledOffset: number): number {
    return offsetBeforeEdits(Math.max(compiledOffset - DEFAULTS.length, 0), this.workarounds);
  }

  private compile(source: string, flags: number): Code {
    const compiled = this.binding.compile(DEFAULTS + applyEdits(source, this.workarounds), flags);
    if (!('message' in compiled)) return compiled;
    const offset = this.ownOffset(compiled.offset);
    const note = noteOnVersion(
      this.binding.info.pcre2,
      source,
      compiled.code,
      this.offsetBeforeWorkarounds(compiled.offset),
    );
    throw badPattern(`${compiled.message} at offset ${offset}${note}`, offset);
  }
}

function editsFor(source: string, { fixed, dialect }: PatternOptions): PatternEdit[] {
  if (fixed) return literalEdits(source);
  return dialect === 'original' ? originalDialectEdits(source, parsePattern(source).tokens) : [];
}
