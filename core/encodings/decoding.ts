import { isUtf8 } from 'node:buffer';
import { decodeAll, UTF8, type Codec } from './codecs.js';
import type { FileForm } from './file-form.js';
import { guessEncoding, otherCandidatesThanUtf8 } from './guess-encoding.js';
import { shiftingEncodingOf } from './opaque-codecs.js';
import { countUtf8 } from './stray-bytes.js';

/** The encoding in which some bytes are read. */
export interface Decoding {
  codec: Codec;
  /** Other encodings that the bytes may well be in. Nothing is written unless they would all write the same. */
  otherCandidates: Codec[];
  /** What the user should be told. It follows the file's name. */
  notice?: string;
}

const ENOUGH_TO_BE_UTF8 = 8;
const PLAIN_UTF8: Decoding = { codec: UTF8, otherCandidates: [] };

/** `soundBefore` is the number of UTF-8 characters beyond ASCII that came earlier in the same input. */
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
  // Sound characters come about by chance in double-byte text only.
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

/** A few bytes that an encoding lacks are strays. Many mean that it is the wrong encoding. */
function checkedDecoding(codec: Codec, bytes: Buffer): Decoding {
  const text = codec.marksStrays ? decodeAll(codec, bytes) : '';
  const strays = text.split('\ufffd').length - 1;
  const isGenuine = (): boolean => codec.bom.length > 0 && bytes.includes(codec.encode('\ufffd'));
  if (strays === 0 || isGenuine()) return { codec, otherCandidates: [] };
  const beyondAscii = text.replace(/[\0-\x7f]+/g, '').length;
  if (strays > Math.max(beyondAscii / 10, 1)) throw new Error(`is not valid ${codec.name}`);
  return { codec, otherCandidates: [], notice: straysNotice(codec) };
}
