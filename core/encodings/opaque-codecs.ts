import { isAscii } from 'node:buffer';
import { unencodable, type Codec } from './codecs.js';

/**
 * A stand-in for an encoding that xypcre cannot decode, but whose characters contain bytes that look like ASCII. It
 * knows only which bytes belong together (`foreign`), and decodes each such group as one U+FFFD. That is enough to see
 * whether a replacement would cut into a character.
 */
function opaqueCodec(name: string, foreign: RegExp): Codec {
  return {
    name,
    bom: Buffer.alloc(0),
    decoder: () => ({ write: (bytes) => bytes.toString('latin1').replace(foreign, '\ufffd'), end: () => '' }),
    encode(text) {
      const [beyondAscii] = /[^\0-\x7f]/u.exec(text) ?? [];
      if (beyondAscii) throw unencodable(beyondAscii, name);
      return Buffer.from(text, 'latin1');
    },
    locate(bytes, text) {
      const starts = new Uint32Array(text.length + 1);
      const found = bytes.toString('latin1').matchAll(foreign);
      for (let unit = 0, at = 0; unit < text.length; unit++) {
        at += text[unit] === '\ufffd' ? (found.next().value?.[0].length ?? 1) : 1;
        starts[unit + 1] = at;
      }
      return starts;
    },
  };
}

const ISO_2022 = opaqueCodec(
  'ISO-2022',
  /\x1b\$[)*+][@-~]|\x1b(?:\$\(?[@-~]|\(I)[^\x1b\r\n]*|\x1b[NO][!-~]{1,2}|\x1b[(.][@-~]|\x0e[^\x0f\r\n]*\x0f?/g,
);
const ISO_2022_SIGN = /\x1b\$[()*+]?[@-H]/;

/** An encoding such as Johab, in which a non-ASCII byte is followed by one that may look like an ASCII letter. */
export const UNKNOWN_DOUBLE_BYTE = opaqueCodec('an unknown double-byte encoding', /[\x80-\xff][\x30-\xff]?/g);

/** Detects ISO-2022 by its escape sequences. It has only ASCII bytes, so it would otherwise pass for UTF-8. */
export function shiftingEncodingOf(bytes: Buffer): Codec | undefined {
  const at = isAscii(bytes) ? bytes.indexOf('\x1b$') : -1;
  return at >= 0 && ISO_2022_SIGN.test(bytes.toString('latin1', at, at + 4096)) ? ISO_2022 : undefined;
}
