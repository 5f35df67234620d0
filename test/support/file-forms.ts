const utf8 = (text: string) => Buffer.from(text);
const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const utf16be = (text: string) => utf16le(text).swap16();

/** The ways in which people save a text. */
export const FILE_FORMS = {
  'UTF-8': utf8,
  'UTF-8 with a BOM': (text: string) => utf8(`\ufeff${text}`),
  'UTF-16LE': utf16le,
  'UTF-16LE with a BOM': (text: string) => utf16le(`\ufeff${text}`),
  'UTF-16BE': utf16be,
  'UTF-16BE with a BOM': (text: string) => utf16be(`\ufeff${text}`),
  'Windows-1252': (text: string) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
};

/** Bytes, written as the characters that have their codes. */
export const latin1 = (text: string) => Buffer.from(text, 'latin1');
