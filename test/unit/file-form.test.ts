import { expect, test } from 'vitest';
import { UTF16BE, UTF16LE, WINDOWS_1252 } from '../../core/encodings/codecs.js';
import { decodeFile } from '../../core/encodings/passage.js';
import { FILE_FORMS } from '../support/file-forms.js';

test.for(['a', 'Привет, мир\n', '日本語のテキスト。一つ\r\n二つ\r\n', 'x 😀 y'])(
  '%j is evidently UTF-16 without a BOM',
  (text) => {
    expect(decodeFile(FILE_FORMS['UTF-16LE'](text)).text).toBe(text);
    expect(decodeFile(FILE_FORMS['UTF-16BE'](text)).text).toBe(text);
  },
);

test.for([
  ['a PNG', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex')],
  ['names from find -print0', Buffer.from('./a\0./b\0')],
  ['zeros', Buffer.alloc(64)],
])('%s is binary', ([, bytes]) => {
  expect(() => decodeFile(bytes)).toThrow(/binary/);
});

test('UTF-32 and cut-off UTF-16 are named, not misread', () => {
  expect(() => decodeFile(Buffer.from('fffe000061000000', 'hex'))).toThrow(/--encoding utf-32le/);
  expect(() => decodeFile(Buffer.from('fffe610062', 'hex'))).toThrow(/middle of a character/);
});

test.for([UTF16LE, UTF16BE])('$name comes in whole characters, wherever its bytes are cut', (codec) => {
  const characters = ['a', '😀', '\ud83d', '😀', '\ud83d'];
  const decoder = codec.decoder();
  const pieces = [...codec.encode(characters.join(''))].map((byte) => decoder.write(Buffer.from([byte])));
  expect([...pieces, decoder.end()].filter(Boolean)).toEqual(characters);
});

test('Windows-1252 gives back every byte', () => {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const text = WINDOWS_1252.decoder().write(bytes);
  expect(text.slice(0x91, 0x95)).toBe('‘’“”');
  expect(WINDOWS_1252.encode(text)).toEqual(bytes);
});
