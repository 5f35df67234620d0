import { isUtf8 } from 'node:buffer';
import { decodeAll, UTF8, type Codec } from './codecs.js';
import type { FileForm } from './file-form.js';
import { guessEncoding, otherCandidatesThanUtf8 } from './guess-encoding.js';
import { shiftingEncodingOf } from './opaque-codecs.js';
import { countUtf8 } from './stray-bytes.js';

/** The encoding in which some bytes are read. */
export interface Decoding {
  codec: Codec;
  /**
   * Other encodings that the bytes could be in. A file is rewritten only if the result would be the same in all of
   * them.
   */
  otherCandidates: Codec[];
  /** A notice for the user, worded to follow the file's name. */
  notice?: string;
}

const ENOUGH_TO_BE_UTF8 = 8;
const PLAIN_UTF8: Decoding = { codec: UTF8, otherCandidates: [] };

/** `validBefore` is the number of valid non-ASCII UTF-8 characters that came earlier in the same input. */
export function chooseDecoding({ codec, named }: FileForm, bytes: Buffer, validBefore = 0): Decoding {
  if (codec && codec !== UTF8) return checkedDecoding(codec, bytes);
  if (isUtf8(bytes)) {
    const shifting = codec ? undefined : shiftingEncodingOf(bytes);
    if (!shifting) return PLAIN_UTF8;
    return {
      codec: UTF8,
      otherCandidates: [shifting],
      notice: `looks like ${shifting.name}, which xypcre cannot decode, and was read as ASCII`,
    };
  }

  const { strayBytes, strayRuns, validCharacters } = countUtf8(bytes);
  if (named && 3 * strayBytes > bytes.length) throw new Error('is not valid UTF-8');
  const isMostlyUtf8 = validCharacters + validBefore >= Math.max(strayRuns, strayBytes / 3);
  if (codec || isMostlyUtf8) {
    const isSure = codec !== undefined || validCharacters + validBefore >= ENOUGH_TO_BE_UTF8;
    return {
      codec: UTF8,
      otherCandidates: isSure ? [] : otherCandidatesThanUtf8(bytes),
      notice: straysNotice(UTF8),
    };
  }

  const guess = guessEncoding(bytes);
  // Valid UTF-8 sequences occur by chance only in double-byte text. In single-byte text they suggest damaged UTF-8.
  const mayBeUtf8 =
    validCharacters > 0 &&
    4 * validCharacters >= strayRuns &&
    guess.codec.decoder().write(bytes).length === bytes.length;
  return {
    codec: guess.codec,
    otherCandidates: mayBeUtf8 ? [...guess.otherCandidates, UTF8] : guess.otherCandidates,
    notice: `is not valid UTF-8, and was read as ${guess.codec.name}`,
  };
}

function straysNotice({ name }: Codec): string {
  return `was read as ${name}, though a few bytes in it are not; they match as U+FFFD, and are kept as they are`;
}

/** Accepts a few invalid bytes with a notice. Throws if there are many, as the encoding is then the wrong one. */
function checkedDecoding(codec: Codec, bytes: Buffer): Decoding {
  const text = codec.marksStrays ? decodeAll(codec, bytes) : '';
  const strays = text.split('\ufffd').length - 1;
  const isGenuine = (): boolean => codec.bom.length > 0 && bytes.includes(codec.encode('\ufffd'));
  if (strays === 0 || isGenuine()) return { codec, otherCandidates: [] };
  const beyondAscii = text.replace(/[\0-\x7f]+/g, '').length;
  if (strays > Math.max(beyondAscii / 10, 1)) throw new Error(`is not valid ${codec.name}`);
  return { codec, otherCandidates: [], notice: straysNotice(codec) };
}
