import { parsePattern, type ParseOptions } from './parse.js';
import type { Repeat, Token } from './token.js';

/** Parses a valid pattern into a tree of items. Comments, ignored space, `\Q` and `\E` are left out. */

export interface Range {
  start: number;
  end: number;
}

interface Placed extends Range {
  /** The flags in force where the item starts. */
  flags: string;
  /** The group or repetition that holds it. */
  parent?: Group | Repetition;
}

/** Exactly one character of some set: a literal, a class, a dot, `\d` or the like. */
export interface Character extends Placed {
  type: 'character';
  /** The item's syntax, in a form that means the same anywhere under the same flags. */
  text: string;
  /** The code point of a literal or an escape. */
  code?: number;
}

export interface Group extends Placed {
  type: 'group';
  /** `other` is a condition, a script run or the like. */
  kind: 'plain' | 'capture' | 'atomic' | 'lookahead' | 'lookbehind' | 'other';
  /** The group's opening as written, such as `(?:`. It is empty for the root, which is the whole pattern. */
  opener: string;
  token?: Token;
  alternatives: Item[][];
}

export interface Repetition extends Placed, Omit<Repeat, 'itemStart'> {
  type: 'repetition';
  item: Item;
  quantifier: Range;
}

/** An anchor, a backreference, a recursion, a verb, a change of flags, `\R` or the like. */
export interface Single extends Placed {
  type: 'single';
  token: Token;
  text: string;
}

export type Item = Character | Group | Repetition | Single;

const GROUP_KINDS: [opener: RegExp, kind: Group['kind']][] = [
  [/^\((?:\?(?:\||[\^\w-]*:))?$/, 'plain'],
  [/^\((?:\?>|\*atomic:)$/, 'atomic'],
  [/^\((?:\?[=!]|\*(?:[pn]la|(?:posi|nega)tive_lookahead):)$/, 'lookahead'],
  [/^\((?:\?<[=!*]|\*(?:[pn]lb|naplb|\w+_lookbehind):)$/, 'lookbehind'],
];

class TreeBuilder {
  private next = 0;
  private isQuoting = false;

  constructor(
    private readonly source: string,
    private readonly tokens: Token[],
  ) {}

  /** Reads up to the group's closing parenthesis, or the end. */
  readGroup(token?: Token): Group {
    const opener = token ? this.textOf(token) : '';
    const known = token ? GROUP_KINDS.find(([syntax]) => syntax.test(opener))?.[1] : 'plain';
    const kind = token?.kind === 'capture' ? 'capture' : (known ?? 'other');
    const { start = 0, flags = '' } = token ?? {};
    const group: Group = {
      type: 'group',
      kind,
      opener,
      token,
      alternatives: [[]],
      start,
      end: this.source.length,
      flags,
    };
    for (let inner = this.take(); inner; inner = this.take()) {
      if (inner.kind === 'close') {
        group.end = inner.end;
        break;
      }
      if (inner.kind === 'alternation') group.alternatives.push([]);
      else this.add(inner, group.alternatives.at(-1) as Item[]);
    }
    for (const item of group.alternatives.flat()) item.parent = group;
    return group;
  }

  private add(token: Token, items: Item[]): void {
    const { start, end, kind, flags } = token;
    const text = this.textOf(token);
    if (kind === 'quote') this.isQuoting = text === '\\Q';
    else if (kind === 'quantifier') this.repeatLast(token, items);
    else if (kind === 'capture' || kind === 'group') items.push(this.readGroup(token));
    else if (kind === 'class-open') items.push(this.readClass(token));
    else if (kind === 'literal' || kind === 'escape' || (kind === 'set' && !/^\\[RX]/.test(text)))
      items.push({ type: 'character', start, end, flags, text: this.standalone(token), code: token.code });
    else if (kind !== 'comment') items.push({ type: 'single', start, end, flags, token, text });
  }

  /** Wraps the last item in a repetition. A separated suffix, as in `(?x) a+ ?`, joins the quantifier before it. */
  private repeatLast({ start, end, repeat }: Token, items: Item[]): void {
    const item = items.pop() as Item;
    if (repeat) {
      const { min, max, mode } = repeat;
      item.parent = {
        type: 'repetition',
        start: item.start,
        end,
        flags: item.flags,
        item,
        min,
        max,
        mode,
        quantifier: { start, end },
      };
      items.push(item.parent);
    } else if (item.type === 'repetition') {
      item.end = item.quantifier.end = end;
      items.push(item);
    }
  }

  private readClass({ start, flags, partner = this.source.length - 1 }: Token): Character {
    while ((this.tokens[this.next]?.start ?? Infinity) <= partner) this.next++;
    return { type: 'character', start, end: partner + 1, flags, text: this.source.slice(start, partner + 1) };
  }

  /**
   * Writes a character so that it can be copied elsewhere: quoted signs and `{` get a backslash, and a short code such
   * as `\x4` gets braces so that no digit can join it.
   */
  private standalone(token: Token): string {
    const text = this.textOf(token);
    if (/^\\(?:x(?!\{)|\d)/.test(text)) return `\\x{${token.code?.toString(16)}}`;
    return token.kind === 'literal' && (this.isQuoting || text === '{') && /\W/.test(text)
      ? `\\${text}`
      : text;
  }

  private take(): Token | undefined {
    return this.tokens[this.next++];
  }

  private textOf({ start, end }: Range): string {
    return this.source.slice(start, end);
  }
}

export function parseTree(source: string, parseOptions?: ParseOptions): { root: Group; tokens: Token[] } {
  const { tokens } = parsePattern(source, parseOptions);
  return { root: new TreeBuilder(source, tokens).readGroup(), tokens };
}

/** The item and all its descendants, in the order in which they start. */
export function itemsIn(item: Item): Item[] {
  if (item.type === 'repetition') return [item, ...itemsIn(item.item)];
  return item.type === 'group' ? [item, ...item.alternatives.flat().flatMap(itemsIn)] : [item];
}

/** The groups and repetitions around an item, from the inside out. */
export function ancestorsOf({ parent }: Item): (Group | Repetition)[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

export function covers(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function charactersIn(item: Item): Character[] {
  return itemsIn(item).filter((own) => own.type === 'character');
}
