import { decodeKeepingStrays, encodeRestoringStrays } from './stray-bytes.js';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string;
}

/** An encoding. */
export interface Codec {
  name: string;
  /** Empty if the encoding has none. */
  bom: Buffer;
  /** The same encoding in the other byte order, if there is one. */
  reversed?: Codec;
  decoder(): Decoder;
  /** Throws rather than lose a character. */
  encode(text: string): Buffer;
  /** Given bytes and their decoded text, says at which byte each code unit of the text starts. */
  locate?(bytes: Buffer, text: string): Uint32Array;
  /** In place of `locate`, for an encoding in which each code unit of the text takes this many bytes. */
  unitBytes?: number;
  /** Whether U+FFFD in decoded text stands for bytes that the encoding does not have. */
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

/** Its decoder must be given whole characters. Any bytes at all come back as they were. */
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
      // One buffer serves all chunks. It starts with what was held back: half a unit, or half a pair.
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

/** Bytes 0x80 to 0x9F. The five that have no character stand for themselves, so that any bytes come back. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Written out because Node's TextDecoder takes it for Latin-1 in some versions, and iconv-lite loses the five. */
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
