import type { PatternOptions } from '../../../protocol/contract.js';
import type { Engine } from '../../pcre/engine.js';
import { applyEdits } from '../../syntax/edits.js';
import { originalDialectEdits } from '../../syntax/original-dialect.js';
import { parsePattern, type ParseOptions } from '../../syntax/parse.js';
import type { Token } from '../../syntax/token.js';
import { covers, ancestorsOf, charactersIn, itemsIn, parseTree } from '../../syntax/tree.js';
import type { Group, Item, Range, Single } from '../../syntax/tree.js';
import { Alphabet, type Letters } from './alphabet.js';

const MAX_LENGTH = 5000;

/** The letters that a match of an item can start with, and whether that match can be empty. */
export interface Opening {
  letters: Letters;
  mayBeEmpty: boolean;
}

/** A pattern's syntax tree, with the facts about it that the rewrites ask for. */
export class Outline {
  readonly root: Group;
  readonly tokens: Token[];
  readonly items: Item[];
  readonly captures: Group[];
  /**
   * The groups that a backreference, a condition or a recursion refers to. A rewrite must not change what they capture.
   */
  readonly referenced: Group[];
  /** The groups that a recursion calls. For `(?R)`, that is the root. */
  readonly called: Group[];
  readonly verbs: Item[];

  constructor(
    readonly source: string,
    readonly parseOptions: ParseOptions,
    readonly alphabet: Alphabet,
  ) {
    ({ root: this.root, tokens: this.tokens } = parseTree(source, parseOptions));
    this.items = itemsIn(this.root);
    this.captures = this.items.filter(
      (item): item is Group => item.type === 'group' && item.kind === 'capture',
    );
    this.referenced = this.tokens.flatMap((token) => this.targetsOf(token));
    this.called = this.tokens
      .filter(({ kind }) => kind === 'recursion')
      .flatMap((token) => this.targetsOf(token));
    this.verbs = this.items.filter((item) => item.type === 'single' && item.token.kind === 'verb');
  }

  /** The groups that a token refers to. There can be several, as groups may share a number or a name. */
  targetsOf({ reference }: Token): Group[] {
    if (reference === undefined) return [];
    if (reference === 0) return [this.root];
    return this.captures.filter(({ token }) => token?.group === reference || token?.name === reference);
  }

  /** The capturing groups that open or close within a range. */
  capturesCutBy(range: Range): Group[] {
    const isInside = (at: number): boolean => at >= range.start && at < range.end;
    return this.captures.filter(({ start, end }) => isInside(start) || isInside(end - 1));
  }

  /**
   * Whether a range holds the start or end of a referenced group, so that its items must keep matching the same text.
   */
  isPinned(range: Range): boolean {
    return this.capturesCutBy(range).some((group) => this.referenced.includes(group));
  }

  /** The letters of an item that matches exactly one character, such as `\d` or `(a|b)`. */
  oneOf(item: Item): Letters | undefined {
    if (item.type === 'character') return this.alphabet.lettersOf(item);
    if (item.type !== 'group' || !['plain', 'capture', 'atomic'].includes(item.kind)) return undefined;
    let letters = 0n;
    for (const [only, ...more] of item.alternatives) {
      const own = only && more.length === 0 ? this.oneOf(only) : undefined;
      if (own === undefined) return undefined;
      letters |= own;
    }
    return letters;
  }

  /**
   * What a sequence of items can start with. The result may hold too many letters, but never too few. `calls` are the
   * recursions and backreferences that have been followed to get here.
   */
  openingOf(items: Item[], calls: Group[] = []): Opening {
    let letters = 0n;
    for (const item of items) {
      const opening = this.openingOfOne(item, calls);
      letters |= opening.letters;
      if (!opening.mayBeEmpty) return { letters, mayBeEmpty: false };
    }
    return { letters, mayBeEmpty: true };
  }

  /** Whether a verb such as `(*SKIP)` can be reached once an item has been entered. */
  hasVerbAround(item: Item): boolean {
    if (this.called.length > 0) return this.verbs.length > 0;
    const top = [item, ...ancestorsOf(item)].at(-2);
    const alternative = this.root.alternatives.find((items) => top && items.includes(top));
    return this.verbs.some((verb) => alternative?.some((own) => covers(own, verb)) ?? true);
  }

  private openingOfOne(item: Item, calls: Group[]): Opening {
    if (item.type === 'character') return { letters: this.alphabet.lettersOf(item), mayBeEmpty: false };
    if (item.type === 'single') return this.openingOfSingle(item, calls);
    if (item.type === 'repetition') {
      const { letters, mayBeEmpty } = this.openingOfOne(item.item, calls);
      return { letters, mayBeEmpty: mayBeEmpty || item.min === 0 };
    }
    if (item.kind === 'other') return this.anything();
    if (item.kind === 'lookahead' || item.kind === 'lookbehind') return { letters: 0n, mayBeEmpty: true };
    return eitherOf(item.alternatives.map((items) => this.openingOf(items, calls)));
  }

  private openingOfSingle({ token, flags }: Single, calls: Group[]): Opening {
    if (token.kind === 'set') return { letters: this.alphabet.all, mayBeEmpty: false };
    if (token.kind === 'verb') return this.anything();
    if (token.kind !== 'backreference' && token.kind !== 'recursion')
      return { letters: 0n, mayBeEmpty: true };
    const [target, ...others] = this.targetsOf(token);
    const ignoresCase = token.kind === 'backreference' && flags.includes('i');
    if (!target || others.length > 0 || ignoresCase || calls.includes(target) || calls.length > 3)
      return this.anything();
    return this.openingOfOne(target, [...calls, target]);
  }

  private anything(): Opening {
    return { letters: this.alphabet.all, mayBeEmpty: true };
  }
}

/** The outline of a valid pattern, in PCRE2's own dialect. There is none of plain text, or of a very long pattern. */
export function outlineOf(engine: Engine, given: string, options: PatternOptions): Outline | undefined {
  if (options.fixed || given.length > MAX_LENGTH || /\p{Surrogate}/u.test(given)) return undefined;
  const parseOptions = { ...options, version: engine.info.pcre2 };
  const edits = options.dialect === 'original' ? originalDialectEdits(given, parsePattern(given).tokens) : [];
  const source = applyEdits(given, edits);
  const { root, tokens } = parseTree(source, parseOptions);
  if (tokens.some(({ kind }) => kind === 'error')) return undefined;
  const settings = tokens
    .filter(({ kind }) => kind === 'setting')
    .map(({ start, end }) => source.slice(start, end))
    .filter((setting) => !setting.includes('LIMIT'))
    .join('');
  const alphabet = new Alphabet(engine, (options.unicode ? '(*UCP)' : '') + settings, charactersIn(root), {
    source,
    tokens,
  });
  return new Outline(source, parseOptions, alphabet);
}

function eitherOf(openings: Opening[]): Opening {
  return {
    letters: openings.reduce((all, { letters }) => all | letters, 0n),
    mayBeEmpty: openings.some(({ mayBeEmpty }) => mayBeEmpty),
  };
}
