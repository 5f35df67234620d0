import type { Engine } from '../../pcre/engine.js';
import { Scan } from '../../pcre/scan.js';
import type { Token } from '../../syntax/token.js';
import type { Character } from '../../syntax/tree.js';
import { ALL_CODES, allEdges, holds, unionOf, type Edges } from './code-ranges.js';

/**
 * A set of letters, with one bit for each. A letter is a set of characters that the pattern cannot tell apart: for
 * `[a-z]+\d` there is one for a to z, one for digits, and a few for everything else.
 *
 * PCRE2 itself is asked what each of the pattern's classes matches, so no tables of case or Unicode properties are
 * needed.
 */
export type Letters = bigint;

export type Written = Pick<Character, 'text' | 'flags' | 'code'>;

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
  /** The pattern's sets such as `\d` and `\p{L}`, and their opposites. Each is a union of letters. */
  readonly namedSets: { text: string; letters: Letters }[];
  /** Every character that needs testing, in code point order. Classes are matched against this text. */
  private readonly text: string;
  private readonly known = new Map<string, Edges>();
  /** The code points of each letter. */
  private readonly codes: Edges[];

  /** `settings` are the verbs at the start of the pattern, such as `(*UCP)`. */
  constructor(
    private readonly engine: Engine,
    readonly settings: string,
    characters: Written[],
    { source, tokens }: { source: string; tokens: Token[] },
  ) {
    const isPlain = !settings.includes('UCP') && !characters.some(({ text }) => /\\[pP]|^\(/.test(text));
    this.text = textUpTo(isPlain && tokens.every(staysAmongPlainCodes) ? PLAIN_CODES : ALL_CODES);
    const basics = [plain('\\w'), plain('\\N'), plain('\\r', 13), plain('\\n', 10)] as const;
    const sets = tokens
      .filter(({ kind }) => kind === 'set')
      .map(({ start, end }) => source.slice(start, end));
    const named = [...new Set(['\\w', ...sets.filter((text) => /^\\[dswp]/i.test(text))])].map((text) =>
      plain(text),
    );
    const parts = partition([...characters, ...basics, ...named].map((written) => this.edgesOf(written)));
    this.samples = parts.map(({ samples }) => samples);
    this.codes = parts.map(({ codes }) => codes);
    this.letters = this.samples.map((_, index) => 1n << BigInt(index));
    this.all = (1n << BigInt(this.samples.length)) - 1n;
    this.word = this.lettersOf(basics[0]);
    this.newline = this.all & ~this.lettersOf(basics[1]);
    this.cr = this.lettersOf(basics[2]);
    this.lf = this.lettersOf(basics[3]);
    this.namedSets = named.flatMap((set) => [
      { text: set.text, letters: this.lettersOf(set) },
      { text: oppositeOf(set.text), letters: this.all & ~this.lettersOf(set) },
    ]);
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

  /** Reduces a letter to what anchors need to know of the previous character: word character, newline, or neither. */
  kindOf(letter: Letters): Letters {
    return [this.word, this.newline].find((kind) => overlap(kind, letter)) ?? 0n;
  }

  codesOf(letters: Letters): Edges {
    return unionOf(this.codes.filter((_, index) => overlap(letters, 1n << BigInt(index))));
  }

  /** The code points that a class matches. It throws if the class does not compile. */
  edgesOf({ text, flags, code }: Written): Edges {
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

/** `\D` for `\d`, and `\p{L}` for `\P{L}`. */
function oppositeOf(set: string): string {
  return set.replace(/\w/, (sign) => (sign < 'a' ? sign.toLowerCase() : sign.toUpperCase()));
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

const SAMPLES_PER_LETTER = 4;
/** Preferred as samples, so that a letter of many characters is represented by everyday ones. */
const ORDINARY_CODES = Array.from(' !07axé', (character) => character.charCodeAt(0));

interface Letter {
  samples: string[];
  codes: Edges;
}

function partition(sets: Edges[]): Letter[] {
  const distinct = [...new Set(sets)];
  const letters = new Map<string, Letter>();
  const starts = allEdges([...distinct, ORDINARY_CODES]).filter(
    (code) => code < ALL_CODES && (code < 0xd800 || code > 0xdfff),
  );
  const ranges = starts.map((start, index) => [start, starts[index + 1] ?? ALL_CODES] as const);
  for (const [start, end] of [
    ...ranges.filter(([code]) => code >= 0x20),
    ...ranges.filter(([code]) => code < 0x20),
  ]) {
    const signature = distinct.map((set) => Number(holds(set, start))).join('');
    const letter = letters.get(signature) ?? { samples: [], codes: [] };
    letters.set(signature, letter);
    letter.codes.push(start, end);
    if (letter.samples.length < SAMPLES_PER_LETTER) letter.samples.push(String.fromCodePoint(start));
  }
  return [...letters.values()].map(({ samples, codes }) => ({ samples, codes: unionOf([codes]) }));
}
