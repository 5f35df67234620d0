import iconv from 'iconv-lite';
import { badParam } from '../../protocol/errors.js';
import { unencodable, type Codec } from './codecs.js';

/** Any other encoding, from iconv-lite. Its tables are large, so this is a bundle of its own. */
export function legacyCodec(name: string): Codec {
  if (!iconv.encodingExists(name))
    throw badParam('--encoding', `${JSON.stringify(name)} is not a known encoding`);

  const encode = (text: string): Buffer => iconv.encode(text, name, { addBOM: false });
  const survives = (text: string): boolean => iconv.decode(encode(text), name, { stripBOM: false }) === text;
  const holdsAllOfUnicode = survives('\ufeff\ufffd\u{10000}');
  const checked = (text = ''): string => {
    if (!holdsAllOfUnicode && text.includes('\ufffd')) throw new Error(`is not valid ${name}`);
    return text;
  };
  return {
    name,
    bom: holdsAllOfUnicode ? encode('\ufeff') : Buffer.alloc(0),
    decoder() {
      const decoder = iconv.getDecoder(name, { stripBOM: false });
      return { write: (bytes) => checked(decoder.write(bytes)), end: () => checked(decoder.end()) };
    },
    encode(text) {
      if (survives(text)) return encode(text);
      throw unencodable(Array.from(text).find((character) => !survives(character)) ?? text, name);
    },
  };
}
