import { decodeAll, WINDOWS_1252, type Codec } from './codecs.js';
import { codecNamed, encodingLibraries } from './legacy-codecs.js';
import type { CommonCodes } from './oddity.js';
import { UNKNOWN_DOUBLE_BYTE } from './opaque-codecs.js';

/**
 * Guesses the encoding of text that is not UTF-8. The chardet library ranks the encodings. It is reliable for long
 * double-byte text, but often confuses single-byte encodings, and says little about short text. So the guess also lists
 * every other encoding in which the bytes look like text.
 */

export interface Guess {
  codec: Codec;
  otherCandidates: Codec[];
}

/** The most common encodings come first. A second name is what chardet calls the same family. */
const SINGLE_BYTE: string[][] = [
  ['Windows-1252', 'ISO-8859-1'],
  ['Windows-1250', 'ISO-8859-2'],
  ['Windows-1251'],
  ['Windows-1254', 'ISO-8859-9'],
  ['Windows-1253', 'ISO-8859-7'],
  ['Windows-1255', 'ISO-8859-8'],
  ['Windows-1256'],
  ['Windows-1257'],
  ['Windows-874'],
  ['KOI8-R'],
  ['ISO-8859-2'],
  ['ISO-8859-5'],
  ['ISO-8859-6'],
  ['ISO-8859-7'],
  ['CP866'],
  ['CP850'],
  ['Macintosh'],
  ['MacCyrillic'],
];

// prettier-ignore
const DOUBLE_BYTE: Record<string, CommonCodes> = {
  Shift_JIS: [[0x8140, 0x815b], [0x8165, 0x817a], [0x824f, 0x8396], [0x889f, 0x9872]],
  GB18030: [[0xa1a1, 0xa1bf], [0xa3a1, 0xa3fe], [0xb0a1, 0xd7f9]],
  Big5: [[0xa140, 0xa1ac], [0xa440, 0xc67e]],
  'EUC-KR': [[0xa1a1, 0xa1bd], [0xb0a1, 0xc8fe]],
  'EUC-JP': [[0xa1a1, 0xa1db], [0xa3b0, 0xa5f6], [0xb0a1, 0xcfd3]],
};

/** How many clearly valid words it takes to believe in each Latin encoding. A rarer encoding needs more. */
const WORDS_NEEDED: Record<string, number> = {
  'Windows-1252': 0,
  'Windows-1250': 1,
  'Windows-1254': 1,
  'Windows-1257': 1,
  'ISO-8859-2': 2,
  CP850: 2,
  Macintosh: 2,
};

const SAMPLE_BYTES = 16_384;
const CONTEXT_BYTES = 80;
const MAX_ODDITY = 0.2;
/** A single-byte encoding is ruled out if its text scores this much odder (see oddity.ts) than the best encoding's. */
const ODDITY_MARGIN = 0.05;
const ODDITY_WEIGHT = 200;
/** A bonus for Windows-1252, which is by far the most common. */
const HEAD_START = 5;
const SURE = 60;
/** With fewer non-ASCII bytes than this, chardet's ranking of single-byte encodings is noise. */
const ENOUGH_TO_RANK = 8;
/** Fewer non-ASCII bytes than this are taken for damage, not for text in an unknown encoding. */
const ENOUGH_TO_BE_FOREIGN = 4;

interface Candidate {
  codec: Codec;
  text: string;
  oddity: number;
  /** chardet's confidence, from 0 to 100. */
  confidence: number;
  doubleByte: boolean;
}

/** Collects the non-ASCII bytes with some context around them, up to about SAMPLE_BYTES. */
function sampleOf(bytes: Buffer): Buffer {
  const parts: Buffer[] = [];
  let size = 0;
  for (let at = 0, copied = 0; at < bytes.length && size < SAMPLE_BYTES; at++) {
    if ((bytes[at] ?? 0) < 0x80) continue;
    const start = Math.max(at - CONTEXT_BYTES, copied);
    // End the piece before a byte below 0x30, which is never the second byte of a character.
    const limit = Math.min(at + SAMPLE_BYTES, bytes.length);
    for (at = Math.min(at + CONTEXT_BYTES, limit); at < limit && (bytes[at] ?? 0) >= 0x30;) at++;
    parts.push(bytes.subarray(start, (copied = at)));
    size += at - start;
  }
  return Buffer.concat(parts);
}

function candidatesFor(sample: Buffer): Candidate[] {
  const { analyse, oddityInAlphabet, oddityInDoubleByte } = encodingLibraries();
  const ranking = analyse(sample);
  const candidate = (names: string[], common?: CommonCodes): Candidate => {
    const codec = codecNamed(names[0] ?? '');
    const text = decodeAll(codec, sample);
    const confidence =
      ranking.find(({ name }) => names.some((own) => own.toLowerCase() === name.toLowerCase()))?.confidence ??
      0;
    // If chardet is sure, trust it: it knows rare characters that the lists of common codes lack.
    const isVouchedFor = confidence >= SURE && !text.includes('\ufffd');
    const oddity = !common
      ? oddityInAlphabet(text)
      : Math.min(oddityInDoubleByte(text, codec, common), isVouchedFor ? ODDITY_MARGIN : 1);
    return { codec, text, confidence, oddity, doubleByte: common !== undefined };
  };
  return [
    ...Object.entries(DOUBLE_BYTE).map(([name, common]) => candidate([name], common)),
    ...SINGLE_BYTE.map((names) => candidate(names)),
  ];
}

function plausibleAmong(candidates: Candidate[]): Candidate[] {
  const leastOdd = Math.min(...candidates.map(({ oddity }) => oddity));
  return candidates.filter(
    ({ doubleByte, oddity }) => oddity <= Math.min(doubleByte ? 1 : leastOdd + ODDITY_MARGIN, MAX_ODDITY),
  );
}

/**
 * Whether the non-ASCII bytes come in pairs, as in a double-byte encoding. In a single-byte encoding they seldom do.
 */
function pairsUp(sample: Buffer): boolean {
  const units = sample.toString('latin1').match(/[\x80-\xff][\x30-\xff]?/g) ?? [];
  const single = units.filter((unit) => unit.length === 1).length;
  const highPairs = units.filter((unit) => unit.charCodeAt(1) >= 0x80).length;
  return units.length >= 3 && single <= units.length / 20 && highPairs >= units.length / 5;
}

function readsAsWestern(sample: Buffer): boolean {
  const { odd, evident } = encodingLibraries().countWords(decodeAll(WINDOWS_1252, sample), 'western');
  return odd === 0 && evident > 0;
}

/**
 * Whether some ASCII letters may really be second bytes: the sample is valid in a double-byte encoding, and makes no
 * words in a Latin one.
 */
function mayHideLetters(sample: Buffer, candidates: Candidate[]): boolean {
  const isValid = candidates.some(({ doubleByte, text }) => doubleByte && !text.includes('\ufffd'));
  const makesWords = ({ codec, text }: Candidate): boolean => {
    const { all, odd, evident } = encodingLibraries().countWords(text, 'latin');
    return 2 * odd < all && evident >= (WORDS_NEEDED[codec.name] ?? Infinity);
  };
  return isValid && hasAsciiSecondByte(sample) && !candidates.some(makesWords);
}

function hasAsciiSecondByte(sample: Buffer): boolean {
  const pairs = sample.toString('latin1').match(/[\x80-\xff][^]/g) ?? [];
  return pairs.some((pair) => /[@-~]/.test(pair));
}

/** For text that is taken for UTF-8 with invalid bytes: a few double-byte characters can look like that too. */
export function otherCandidatesThanUtf8(bytes: Buffer): Codec[] {
  const sample = sampleOf(bytes);
  const hasWords = encodingLibraries().countWords(decodeAll(WINDOWS_1252, sample), 'western').evident > 0;
  const isInDoubt = !hasWords && hasAsciiSecondByte(sample) && mayHideLetters(sample, candidatesFor(sample));
  return isInDoubt ? [UNKNOWN_DOUBLE_BYTE] : [];
}

export function guessEncoding(bytes: Buffer): Guess {
  const sample = sampleOf(bytes);
  const highBytes = sample.filter((byte) => byte >= 0x80).length;
  const isWestern = readsAsWestern(sample);
  const candidates = candidatesFor(sample);
  const plausible = plausibleAmong(candidates);
  const hidden = !isWestern && mayHideLetters(sample, candidates);
  const score = ({ codec, confidence, oddity, doubleByte }: Candidate): number =>
    (doubleByte || highBytes >= ENOUGH_TO_RANK ? confidence : 0) +
    (codec === WINDOWS_1252 ? HEAD_START : 0) -
    ODDITY_WEIGHT * oddity;
  const [best] = plausible.toSorted((a, b) => score(b) - score(a));
  if (!best)
    return {
      codec: WINDOWS_1252,
      otherCandidates: hidden || highBytes >= ENOUGH_TO_BE_FOREIGN ? [UNKNOWN_DOUBLE_BYTE] : [],
    };

  // If chardet is sure, only the encodings that it ranks about as high stay in the running.
  const isSure = best.doubleByte && best.confidence >= SURE && highBytes >= 4 * ENOUGH_TO_RANK;
  const contenders = isSure
    ? plausible.filter(({ confidence }) => confidence >= best.confidence - 10)
    : plausible;
  const western = contenders.find(
    ({ codec, text }) => codec === WINDOWS_1252 && (text === best.text || highBytes < ENOUGH_TO_BE_FOREIGN),
  );
  const { codec } = western ?? best;
  const otherCandidates = contenders.map((other) => other.codec).filter((other) => other !== codec);
  // Big5 is decoded with Hong Kong's additions, which many programs lack. CP950 lacks them too, so with it as a
  // candidate, writing such a character needs --encoding.
  if (codec.name === 'Big5') otherCandidates.push(codecNamed('CP950'));
  const readsOddly = best.oddity > 2 * ODDITY_MARGIN && highBytes >= ENOUGH_TO_BE_FOREIGN;
  const isInDoubt = best.doubleByte
    ? hidden && best.text.includes('\ufffd')
    : hidden || readsOddly || pairsUp(sample);
  if (isInDoubt && !isWestern) otherCandidates.push(UNKNOWN_DOUBLE_BYTE);
  return { codec, otherCandidates };
}
