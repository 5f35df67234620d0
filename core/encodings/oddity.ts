import type { Codec } from './codecs.js';

/**
 * Oddity scores how unlike real text a decoding is, from 0 to 1. It is the share of non-ASCII characters that stand
 * where real text would not have them.
 */

const BEYOND_ASCII = /[^\0-\x7f]/gu;
const LATIN = String.raw`[^\0-\x7f\P{sc=Latin}]`;
const OTHER_ALPHABET = String.raw`[^\p{sc=Latin}\p{sc=Common}]`;
const SYMBOL = String.raw`(?![\0-\x7f°´])[\p{S}\p{No}¶§†‡‰‚„¡¿•‹›]`;

const ODD_IN_ALPHABETS = [
  String.raw`[\ufffd\x80-\x9f\p{Co}]`,
  // Two alphabets in one word
  `(?<=[A-Za-z])${OTHER_ALPHABET}|${OTHER_ALPHABET}(?=[A-Za-z])`,
  // A long run of accented letters. Polish has four in a row (żółć), so four count only if they are the whole word
  `${LATIN}{5,}|(?<![A-Za-z])${LATIN}{4}(?![A-Za-z])`,
  // A capital after a small letter
  String.raw`(?<=\p{Ll})(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}(?=\p{Lu})`,
  // A box-drawing character next to a letter
  String.raw`(?<=\p{L})[\u2500-\u259f]|[\u2500-\u259f](?=\p{L})`,
  // A symbol inside a word, or right after other non-ASCII signs
  String.raw`(?<=\p{L})${SYMBOL}(?=\p{L})|(?<=[^\0-\x7f\s\p{Ll}])(?![\u2500-\u259f])${SYMBOL}`,
].join('|');

/** One character in the middle of a Latin word, as when ’s in Windows-1252 is read as a kanji. */
const ALONE_IN_A_WORD = /(?<=[A-Za-z])[^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f](?=[A-Za-z])/gu;

/** Ranges of two-byte codes: everyday punctuation, kana, and the common Han or Hangul characters. */
export type CommonCodes = [first: number, last: number][];

export function oddityInAlphabet(text: string): number {
  return (
    (text.match(new RegExp(ODD_IN_ALPHABETS, 'gu')) ?? []).join('').length /
    Math.max(text.match(BEYOND_ASCII)?.length ?? 0, 1)
  );
}

export function oddityInDoubleByte(text: string, codec: Codec, common: CommonCodes): number {
  const isCommon = (character: string): boolean => {
    try {
      const bytes = codec.encode(character);
      const code = bytes.length === 2 ? bytes.readUInt16BE() : 0;
      // In an EUC range, second bytes start at 0xA1. Codes with a lower one are rare extensions, even if they lie
      // within the range.
      return common.some(
        ([first, last]) => code >= first && code <= last && ((first & 0xff) < 0xa1 || (code & 0xff) >= 0xa1),
      );
    } catch {
      return false;
    }
  };
  const characters = text.match(BEYOND_ASCII) ?? [];
  const rare = new Set([...new Set(characters)].filter((character) => !isCommon(character)));
  const odd =
    characters.filter((character) => rare.has(character)).length + (text.match(ALONE_IN_A_WORD)?.length ?? 0);
  return odd / Math.max(characters.length, 1);
}
