import type { Engine } from '../../pcre/engine.js';
import { Scan } from '../../pcre/scan.js';
import type { Token } from '../../syntax/token.js';
import type { Character } from '../../syntax/tree.js';

/**
 * A set of letters, with one bit for each. A letter is a set of characters that the pattern cannot tell apart: for
 * `[a-z]+\d` there is one for a to z, one for digits, and a few for everything else.
 *
 * PCRE2 itself is asked what each of the pattern's classes matches, so no tables of case or Unicode properties are
 * needed.
 */
export type Letters = bigint;

export type Written = Pick<Character, 'text' | 'flags' | 'code'>;

/** A set of code points as sorted ranges: start, end, start, end, and so on. Ends are exclusive. */
type Edges = number[];

const ALL_CODES = 0x11_0000;
/** Without Unicode properties, PCRE2 treats all code points from this one on alike, unless the pattern names one. */
const PLAIN_CODES = 0x3002;

export const isSubset = (part: Letters, whole: Letters): boolean => (part & ~whole) === 0n;
export const overlap = (one: Letters, other: Letters): boolean => (one & other) !== 0n;

const plain = (text: string, code?: number): Written => ({ text, flags: '', code });

export class Alphabet {
  /** A few characters of each letter, the most ordinary first. */
  readonly samples: string[][];
  /** Each letter by itself. */
  readonly letters: Letters[];
  readonly all: Letters;
  readonly word: Letters;
  readonly newline: Letters;
  readonly cr: Letters;
  readonly lf: Letters;
  /** Every character that needs testing, in code point order. Classes are matched against this text. */
  private readonly text: string;
  private readonly known = new Map<string, Edges>();

  /** `settings` are the verbs at the start of the pattern, such as `(*UCP)`. */
  constructor(
    private readonly engine: Engine,
    readonly settings: string,
    characters: Written[],
    tokens: Token[],
  ) {
    const isPlain = !settings.includes('UCP') && !characters.some(({ text }) => /\\[pP]|^\(/.test(text));
    this.text = textUpTo(isPlain && tokens.every(staysAmongPlainCodes) ? PLAIN_CODES : ALL_CODES);
    const basics = [plain('\\w'), plain('\\N'), plain('\\r', 13), plain('\\n', 10)] as const;
    this.samples = partition([...characters, ...basics].map((written) => this.edgesOf(written)));
    this.letters = this.samples.map((_, index) => 1n << BigInt(index));
    this.all = (1n << BigInt(this.samples.length)) - 1n;
    this.word = this.lettersOf(basics[0]);
    this.newline = this.all & ~this.lettersOf(basics[1]);
    this.cr = this.lettersOf(basics[2]);
    this.lf = this.lettersOf(basics[3]);
  }

  /** The letters that a class matches. It must be one of the pattern's own classes, or a union of them. */
  lettersOf(written: Written): Letters {
    const edges = this.edgesOf(written);
    return this.samples.reduce(
      (letters, [sample = ''], index) =>
        holds(edges, sample.codePointAt(0) ?? 0) ? letters | (1n << BigInt(index)) : letters,
      0n,
    );
  }

  samplesOf(letters: Letters): string[][] {
    return this.samples.filter((_, index) => overlap(letters, 1n << BigInt(index)));
  }

  /**
   * Writes the union of some classes as one class, if there is a short way to. The classes must have the same flags.
   */
  unite(parts: Written[]): string | undefined {
    const flags = parts[0]?.flags ?? '';
    const union = unionOf(parts.map((part) => this.edgesOf(part)));
    const members = parts.map(
      ({ text }) => /^\[([^]+)\]$/.exec(text)?.[1] ?? text.replace(/^[-^\]]$/, '\\$&'),
    );
    const forms = [
      ...parts.map(({ text }) => text),
      '[\\s\\S]',
      `[${[...new Set(members)].join('')}]`,
      negated(union),
    ];
    return forms.find(
      (text) => text !== undefined && this.tryEdgesOf({ text, flags })?.join() === union.join(),
    );
  }

  private tryEdgesOf(written: Written): Edges | undefined {
    try {
      return this.edgesOf(written);
    } catch {
      return undefined;
    }
  }

  private edgesOf({ text, flags, code }: Written): Edges {
    if (code !== undefined && !flags.includes('i')) return [code, code + 1];
    const inline = flags.replace(/[^isX]/g, '').replace('X', 'xx');
    const source = `${this.settings}(?${inline}:${text}++)`;
    const edges = this.known.get(source) ?? [];
    if (!this.known.has(source)) {
      for (const scan = new Scan(this.engine.compile(source), this.text); scan.next();)
        edges.push(...[scan.start(0), scan.end(0)].map((at) => this.text.codePointAt(at) ?? ALL_CODES));
      this.known.set(source, edges);
    }
    return edges;
  }
}

/**
 * Whether a token can only match code points below PLAIN_CODES. If case is ignored, that is certain for Latin-1 alone.
 */
function staysAmongPlainCodes({ code = 0, flags }: Token): boolean {
  return code < (flags.includes('i') ? 0x100 : PLAIN_CODES - 1);
}

function textUpTo(end: number): string {
  const pieces: string[] = [];
  for (let start = 0; start < end; start += 0x800) {
    const codes = Array.from({ length: Math.min(0x800, end - start) }, (_, index) => start + index);
    // The block from U+D800 holds the surrogates, which are not characters.
    if (start !== 0xd800) pieces.push(String.fromCodePoint(...codes));
  }
  return pieces.join('');
}

function holds(edges: Edges, code: number): boolean {
  const after = edges.findIndex((edge) => edge > code);
  return after % 2 === 1;
}

/** Every code point at which a range of any of these sets starts or ends, and 0. */
function allEdges(sets: Edges[]): number[] {
  return [...new Set([0, ...sets.flat()])].sort((a, b) => a - b);
}

function unionOf(sets: Edges[]): Edges {
  const edges: Edges = [];
  for (const code of allEdges(sets))
    if (sets.some((set) => holds(set, code)) !== (edges.length % 2 === 1)) edges.push(code);
  return edges;
}

/** Writes a set as a negated class such as `[^\r\n]`, if it lacks at most three characters. */
function negated(edges: Edges): string | undefined {
  const gaps = [0, ...edges, ALL_CODES];
  const missing: number[] = [];
  for (let index = 0; index < gaps.length; index += 2)
    for (let code = gaps[index] ?? 0; code < (gaps[index + 1] ?? 0); code++)
      if (missing.push(code) > 3) return undefined;
  const write = (code: number): string => ({ 10: '\\n', 13: '\\r' })[code] ?? `\\x{${code.toString(16)}}`;
  return `[^${missing.map(write).join('')}]`;
}

const SAMPLES_PER_LETTER = 4;
/** Preferred as samples, so that a letter of many characters is represented by everyday ones. */
const ORDINARY_CODES = Array.from(' !07axé', (character) => character.charCodeAt(0));

function partition(sets: Edges[]): string[][] {
  const distinct = [...new Set(sets)];
  const letters = new Map<string, string[]>();
  const starts = allEdges([...distinct, ORDINARY_CODES]).filter(
    (code) => code < ALL_CODES && (code < 0xd800 || code > 0xdfff),
  );
  for (const code of [
    ...starts.filter((start) => start >= 0x20),
    ...starts.filter((start) => start < 0x20),
  ]) {
    const signature = distinct.map((set) => Number(holds(set, code))).join('');
    const samples = letters.get(signature) ?? [];
    if (samples.length < SAMPLES_PER_LETTER) letters.set(signature, [...samples, String.fromCodePoint(code)]);
  }
  return [...letters.values()];
}
