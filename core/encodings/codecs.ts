import { decodeKeepingStrays, encodeRestoringStrays } from './stray-bytes.js';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string;
}

/** Decodes and encodes text in one encoding. */
export interface Codec {
  name: string;
  /** The byte order mark. Empty if the encoding has none. */
  bom: Buffer;
  /** The same encoding in the other byte order, if there is one. */
  reversed?: Codec;
  decoder(): Decoder;
  /** Throws if a character cannot be encoded. */
  encode(text: string): Buffer;
  /** Given bytes and their decoded text, returns the byte offset at which each UTF-16 code unit of the text starts. */
  locate?(bytes: Buffer, text: string): Uint32Array;
  /** Set in place of `locate` if every code unit of the text takes the same number of bytes. */
  unitBytes?: number;
  /** Whether the decoder turns invalid bytes into U+FFFD. */
  marksStrays?: boolean;
}

export function decodeAll(codec: Codec, bytes: Buffer): string {
  const decoder = codec.decoder();
  return decoder.write(bytes) + decoder.end();
}

export function unencodable(character: string, encoding: string): Error {
  const codePoint = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return new Error(`"${character}" (U+${codePoint}) cannot be written in ${encoding}`);
}

/** The decoder must be given whole characters. Invalid bytes survive decoding and encoding unchanged. */
export const UTF8: Codec = {
  name: 'UTF-8',
  bom: Buffer.from([0xef, 0xbb, 0xbf]),
  decoder: () => ({ write: decodeKeepingStrays, end: () => '' }),
  encode: encodeRestoringStrays,
};

/** Unlike TextDecoder, this keeps lone surrogates. */
function utf16(order: 'LE' | 'BE'): Codec {
  const inOrder = (bytes: Buffer): Buffer => (order === 'BE' ? bytes.swap16() : bytes);
  return {
    name: `UTF-16${order}`,
    bom: inOrder(Buffer.from([0xff, 0xfe])),
    unitBytes: 2,
    decoder() {
      // One buffer is reused for all chunks. It starts with the bytes held back from the last: half a code unit, or
      // half a surrogate pair.
      let buffer = Buffer.alloc(0);
      let held = 0;
      const take = (count: number, filled: number): string => {
        const text = inOrder(buffer.subarray(0, count)).toString('utf16le');
        held = buffer.copy(buffer, 0, count, filled);
        return text;
      };
      return {
        write(chunk) {
          const filled = held + chunk.length;
          if (buffer.length < filled) buffer = Buffer.concat([buffer], filled + 3);
          chunk.copy(buffer, held);
          const even = filled - (filled % 2);
          const endsInHighSurrogate = ((buffer[even - (order === 'LE' ? 1 : 2)] ?? 0) & 0xfc) === 0xd8;
          return take(endsInHighSurrogate ? even - 2 : even, filled);
        },
        end() {
          if (held % 2 !== 0) throw new Error(`is UTF-16${order}, but ends in the middle of a character`);
          return take(held, held);
        },
      };
    },
    encode: (text) => inOrder(Buffer.from(text, 'utf16le')),
  };
}

export const UTF16LE = utf16('LE');
export const UTF16BE = utf16('BE');
UTF16LE.reversed = UTF16BE;
UTF16BE.reversed = UTF16LE;

/**
 * The characters of bytes 0x80 to 0x9F. The five unassigned bytes map to themselves, so that any bytes can be encoded
 * again.
 */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Implemented here because some versions of Node's TextDecoder treat it as Latin-1, and iconv-lite loses the five
 * unassigned bytes.
 */
export const WINDOWS_1252: Codec = {
  name: 'Windows-1252',
  bom: Buffer.alloc(0),
  unitBytes: 1,
  decoder: () => ({
    write: (bytes) =>
      bytes
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_HIGH.charAt(byte.charCodeAt(0) - 0x80)),
    end: () => '',
  }),
  encode(text) {
    const latin1 = text.replace(/[\x80-\x9f\u{100}-\u{10ffff}]/gu, (character) => {
      const index = WINDOWS_1252_HIGH.indexOf(character);
      if (index < 0) throw unencodable(character, 'Windows-1252');
      return String.fromCharCode(0x80 + index);
    });
    return Buffer.from(latin1, 'latin1');
  },
};
