export interface Decoder {
  write(bytes: Buffer): string;
  end(): string;
}

/** An encoding. Both directions throw rather than lose a character. */
export interface Codec {
  name: string;
  /** Empty if the encoding has none. */
  bom: Buffer;
  decoder(): Decoder;
  encode(text: string): Buffer;
}

export function unencodable(character: string, encoding: string): Error {
  const codePoint = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return new Error(`"${character}" (U+${codePoint}) cannot be written in ${encoding}`);
}

export const UTF8: Codec = {
  name: 'UTF-8',
  bom: Buffer.from([0xef, 0xbb, 0xbf]),
  decoder() {
    const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    const decode = (bytes?: Buffer): string => {
      try {
        return decoder.decode(bytes, { stream: bytes !== undefined });
      } catch {
        throw new Error('is not valid UTF-8');
      }
    };
    return { write: decode, end: decode };
  },
  encode: (text) => Buffer.from(text),
};

/** Unlike TextDecoder, this keeps lone surrogates. */
function utf16(order: 'LE' | 'BE'): Codec {
  const inOrder = (bytes: Buffer): Buffer => (order === 'BE' ? bytes.swap16() : bytes);
  return {
    name: `UTF-16${order}`,
    bom: inOrder(Buffer.from([0xff, 0xfe])),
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

/** Bytes 0x80 to 0x9F. The five that have no character stand for themselves, so that any bytes come back. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Written out because Node's TextDecoder takes it for Latin-1 in some versions, and iconv-lite loses the five. */
export const WINDOWS_1252: Codec = {
  name: 'Windows-1252',
  bom: Buffer.alloc(0),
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

const BY_NAME = new Map([
  ['utf8', UTF8],
  ['utf16', UTF16LE],
  ['utf16le', UTF16LE],
  ['ucs2', UTF16LE],
  ['utf16be', UTF16BE],
  ['windows1252', WINDOWS_1252],
  ['cp1252', WINDOWS_1252],
]);

export async function codecNamed(name: string): Promise<Codec> {
  const known = BY_NAME.get(name.toLowerCase().replace(/[-_]/g, ''));
  return known ?? (await import('./legacy-codecs.js')).legacyCodec(name);
}
