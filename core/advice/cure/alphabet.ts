import type { Engine } from '../../pcre/engine.js';
import { Scan } from '../../pcre/scan.js';
import type { Token } from '../../syntax/token.js';
import type { Character } from '../../syntax/tree.js';

/**
 * The characters that a pattern cannot tell apart make one letter, and a set of letters is a bit for each. PCRE2
 * itself says what each of the pattern's classes holds, so case, properties and versions need no tables here.
 */
export type Letters = bigint;

export type Written = Pick<Character, 'text' | 'flags' | 'code'>;

/** The starts and ends of runs of code points, by turns. */
type Edges = number[];

const ALL_CODES = 0x11_0000;
/** Without properties, PCRE2 treats all from here on alike, unless the pattern names one of them. */
const PLAIN_CODES = 0x3002;

export const isSubset = (part: Letters, whole: Letters): boolean => (part & ~whole) === 0n;
export const overlap = (one: Letters, other: Letters): boolean => (one & other) !== 0n;

const plain = (text: string, code?: number): Written => ({ text, flags: '', code });

export class Alphabet {
  /** A few characters of each letter, the most ordinary first. */
  readonly samples: string[][];
  readonly all: Letters;
  readonly word: Letters;
  readonly newline: Letters;
  readonly cr: Letters;
  readonly lf: Letters;
  /** Every character, in order. */
  private readonly text: string;
  private readonly known = new Map<string, Edges>();

  /** `settings` are the pattern's leading ones, such as `(*UCP)`. */
  constructor(
    private readonly engine: Engine,
    private readonly settings: string,
    characters: Written[],
    tokens: Token[],
  ) {
    const isPlain = !settings.includes('UCP') && !characters.some(({ text }) => /\\[pP]|^\(/.test(text));
    this.text = textUpTo(isPlain && tokens.every(staysAmongPlainCodes) ? PLAIN_CODES : ALL_CODES);
    const basics = [plain('\\w'), plain('\\N'), plain('\\r', 13), plain('\\n', 10)] as const;
    this.samples = partition([...characters, ...basics].map((written) => this.edgesOf(written)));
    this.all = (1n << BigInt(this.samples.length)) - 1n;
    this.word = this.lettersOf(basics[0]);
    this.newline = this.all & ~this.lettersOf(basics[1]);
    this.cr = this.lettersOf(basics[2]);
    this.lf = this.lettersOf(basics[3]);
  }

  /** For the pattern's own classes, and for unions of them. */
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

  /** One class for all that any of these match, if there is a short way to write it. They share their flags. */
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

/** The other case of a character beyond Latin-1 may lie anywhere. */
function staysAmongPlainCodes({ code = 0, flags }: Token): boolean {
  return code < (flags.includes('i') ? 0x100 : PLAIN_CODES - 1);
}

function textUpTo(end: number): string {
  const pieces: string[] = [];
  for (let start = 0; start < end; start += 0x800) {
    const codes = Array.from({ length: Math.min(0x800, end - start) }, (_, index) => start + index);
    // This block is that of the surrogates.
    if (start !== 0xd800) pieces.push(String.fromCodePoint(...codes));
  }
  return pieces.join('');
}

function holds(edges: Edges, code: number): boolean {
  const after = edges.findIndex((edge) => edge > code);
  return after % 2 === 1;
}

/** Where a run of any of these sets starts or ends, and the first code point. */
function allEdges(sets: Edges[]): number[] {
  return [...new Set([0, ...sets.flat()])].sort((a, b) => a - b);
}

function unionOf(sets: Edges[]): Edges {
  const edges: Edges = [];
  for (const code of allEdges(sets))
    if (sets.some((set) => holds(set, code)) !== (edges.length % 2 === 1)) edges.push(code);
  return edges;
}

/** A class for all characters but a few. */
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
/** So that a letter of many characters has some everyday ones among its samples. */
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
