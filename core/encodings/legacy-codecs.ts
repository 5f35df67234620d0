import { badParam } from '../../protocol/errors.js';
import { builtFile } from '../runtime/bundle-paths.js';
import { lateRequire } from '../runtime/late-require.js';
import { UTF16BE, UTF16LE, UTF8, unencodable, WINDOWS_1252, type Codec } from './codecs.js';
import type * as libraries from './encoding-libraries.js';

export function encodingLibraries(): typeof libraries {
  return lateRequire(builtFile('encoding-libraries.cjs'));
}

const OWN_CODECS = new Map([
  ['utf8', UTF8],
  ['utf16', UTF16LE],
  ['utf16le', UTF16LE],
  ['ucs2', UTF16LE],
  ['utf16be', UTF16BE],
  ['windows1252', WINDOWS_1252],
  ['cp1252', WINDOWS_1252],
]);

const made = new Map<string, Codec>();

export function codecNamed(name: string): Codec;
export function codecNamed(name: string | undefined): Codec | undefined;
export function codecNamed(name: string | undefined): Codec | undefined {
  if (name === undefined) return undefined;
  const key = name.toLowerCase().replace(/[-_]/g, '');
  if (key === 'utf32') return { ...codecNamed('utf-32le'), reversed: codecNamed('utf-32be') };
  const codec = OWN_CODECS.get(key) ?? made.get(name) ?? legacyCodec(name);
  made.set(name, codec);
  return codec;
}

/** Makes a codec from iconv-lite, for an encoding that codecs.ts does not have. */
function legacyCodec(name: string): Codec {
  const { iconv } = encodingLibraries();
  if (!iconv.encodingExists(name))
    throw badParam('--encoding', `${JSON.stringify(name)} is not a known encoding`);

  const encode = (text: string): Buffer => iconv.encode(text, name, { addBOM: false });
  const decode = (bytes: Buffer): string => iconv.decode(bytes, name, { stripBOM: false });
  const survives = (text: string): boolean => decode(encode(text)) === text;
  const holdsAllOfUnicode = survives('\ufeff\ufffd\u{10000}');
  return {
    name,
    bom: holdsAllOfUnicode ? encode('\ufeff') : Buffer.alloc(0),
    marksStrays: true,
    decoder() {
      const decoder = iconv.getDecoder(name, { stripBOM: false });
      return { write: (bytes) => decoder.write(bytes), end: () => decoder.end() ?? '' };
    },
    encode(text) {
      if (survives(text) && (holdsAllOfUnicode || !text.includes('\ufffd'))) return encode(text);
      throw unencodable(Array.from(text).find((character) => !survives(character)) ?? '\ufffd', name);
    },
    locate: (bytes, text) => locateUnits(bytes, text, { name, encode, decode }),
  };
}

const MAX_CHARACTER_BYTES = 4;

interface Converter {
  name: string;
  encode(text: string): Buffer;
  decode(bytes: Buffer): string;
}

/** iconv-lite does not say which bytes a character came from, so the bytes and the text are walked side by side. */
function locateUnits(bytes: Buffer, text: string, converter: Converter): Uint32Array {
  const usualBytes = new Map<number, Buffer>();
  const standsAt = (expected: Buffer, at: number): boolean =>
    expected.every((byte, index) => bytes[at + index] === byte);

  /** How many bytes and code units the next character takes. */
  const measure = (at: number, unit: number): [byteCount: number, unitCount: number] => {
    const code = text.codePointAt(unit) ?? 0;
    const usual = usualBytes.get(code) ?? converter.encode(String.fromCodePoint(code));
    usualBytes.set(code, usual);
    if (standsAt(usual, at)) return [usual.length, code > 0xffff ? 2 : 1];
    // Some characters have two byte sequences, and a few sequences decode to two characters. Try each length.
    for (let length = 1; length <= MAX_CHARACTER_BYTES; length++) {
      const decoded = converter.decode(bytes.subarray(at, at + length));
      if (decoded !== '' && text.startsWith(decoded, unit)) return [length, decoded.length];
    }
    return [Infinity, 1];
  };

  const starts = new Uint32Array(text.length + 1);
  let at = 0;
  for (let unit = 0; unit < text.length;) {
    const [byteCount, unitCount] = measure(at, unit);
    for (const end = unit + unitCount; unit < end; unit++) starts[unit] = at;
    at += byteCount;
  }
  if (at !== bytes.length)
    throw new Error(`has bytes that would not be written back the same in ${converter.name}`);
  starts[text.length] = at;
  return starts;
}
