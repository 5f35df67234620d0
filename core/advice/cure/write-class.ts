import { isSubset, overlap, type Alphabet, type Letters, type Written } from './alphabet.js';
import { ALL_CODES, rangesOf, unionOf, type Edges } from './code-ranges.js';

/** Writes sets of characters in PCRE2's syntax. PCRE2 checks each class that is made here. */

/** Writes the union of some classes as one class, if there is a short way to. The classes must have the same flags. */
export function writeUnion(parts: Written[], alphabet: Alphabet): string | undefined {
  const flags = parts[0]?.flags ?? '';
  const union = unionOf(parts.map((part) => alphabet.edgesOf(part)));
  const members = parts.map(({ text }) => /^\[([^]+)\]$/.exec(text)?.[1] ?? text.replace(/^[-^\]]$/, '\\$&'));
  const forms = [
    ...parts.map(({ text }) => text),
    '[\\s\\S]',
    `[${[...new Set(members)].join('')}]`,
    negated(union),
  ];
  return forms.find((text) => text !== undefined && matchesJust({ text, flags }, union, alphabet));
}

/** Writes some letters as one character or class, for use where case is not ignored. */
export function writeLetters(letters: Letters, alphabet: Alphabet): string | undefined {
  if (letters === alphabet.all) return '[\\s\\S]';
  const codes = alphabet.codesOf(letters);
  const [start = 0, end] = codes;
  if (codes.length === 2 && end === start + 1) return writeCode(start);
  return [
    ...alphabet.namedSets.filter((set) => set.letters === letters).map(({ text }) => text),
    `[${membersOf(letters, alphabet)}]`,
    `[^${membersOf(alphabet.all & ~letters, alphabet)}]`,
  ]
    .sort((a, b) => a.length - b.length)
    .find((text) => matchesJust({ text, flags: '' }, codes, alphabet));
}

function matchesJust(written: Written, codes: Edges, alphabet: Alphabet): boolean {
  try {
    return alphabet.edgesOf(written).join() === codes.join();
  } catch {
    return false;
  }
}

/** The named sets that the letters hold whole, and then the ranges that are left, as in `\d,a-f`. */
function membersOf(letters: Letters, alphabet: Alphabet): string {
  let left = letters;
  let members = '';
  for (const set of alphabet.namedSets) {
    if (!isSubset(set.letters, letters) || !overlap(set.letters, left)) continue;
    members += set.text;
    left &= ~set.letters;
  }
  for (const [start, end] of rangesOf(alphabet.codesOf(left))) {
    members += writeCode(start);
    if (end - start > 1) members += (end - start > 2 ? '-' : '') + writeCode(end - 1);
  }
  return members;
}

/** Writes a set as a negated class such as `[^\r\n]`, if it lacks at most three characters. */
function negated(edges: Edges): string | undefined {
  const missing: number[] = [];
  for (const [start, end] of rangesOf([0, ...edges, ALL_CODES]))
    for (let code = start; code < end; code++) if (missing.push(code) > 3) return undefined;
  return `[^${missing.map(writeCode).join('')}]`;
}

/** Writes a character so that it stands for itself, inside a class or outside, and with `(?x)` or without. */
function writeCode(code: number): string {
  if (code < 0x20 || code > 0x7e)
    return { 9: '\\t', 10: '\\n', 13: '\\r' }[code] ?? `\\x{${code.toString(16)}}`;
  return String.fromCharCode(code).replace(/[-\\^$.|?*+()[\]{}# :=]/, '\\$&');
}
