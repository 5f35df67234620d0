import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeKeepingStrays, encodeRestoringStrays } from '../../core/encodings/stray-bytes.js';
import { runPattern } from '../../core/run/run.js';
import { engines } from '../support/engines.js';
import { scratchFolder } from '../support/processes.js';

const WORDS = {
  western: 'café größer déjà año crème über très “quoted”',
  central: 'zażółć příliš gęślą žluťoučký kůň jaźń',
  russian: 'привет мир это просто текст для проверки Москва',
  greek: 'καλημέρα κόσμε αυτό είναι ένα κείμενο',
  japanese: '表示する 日本語の ソフト 能力です 予定を確認 テキスト',
  simplified: '这是一个 中文文本 用于测试 我们的世界',
  traditional: '這是一個 許多功能 中文文字 我們的世界',
  korean: '안녕하세요 이것은 한국어 문서입니다 시험',
};
const UNICODE = `${Object.values(WORDS).join(' ')} 😀`;
const ENCODINGS = {
  ...{ 'utf-8': UNICODE, 'utf-16le': UNICODE, 'utf-16be': UNICODE, 'utf-32le': UNICODE },
  ...{
    'windows-1252': WORDS.western,
    'windows-1250': WORDS.central,
    'iso-8859-2': WORDS.central,
    'windows-1253': WORDS.greek,
  },
  ...{ 'windows-1251': WORDS.russian, 'koi8-r': WORDS.russian, cp866: WORDS.russian },
  ...{
    shift_jis: WORDS.japanese,
    'euc-jp': WORDS.japanese,
    gbk: WORDS.simplified,
    big5: WORDS.traditional,
    'euc-kr': WORDS.korean,
  },
};
/** Bytes that the encoding does not have, where it has such. */
const STRAYS = {
  'utf-8': 'e282',
  'utf-16le': '00dc',
  'utf-16be': 'dc00',
  'windows-1252': '81',
  'windows-1251': '98',
  shift_jis: 'fd',
  'euc-jp': 'ff',
  gbk: 'ff',
  big5: 'ff',
  'euc-kr': 'ff',
};

const path = join(scratchFolder(), 'file');

/** The bytes that `replace --write` would leave in the file. */
function rewritten(engine, pattern: string, replace: string, flags: object) {
  const task = { method: 'pcrereplace', pattern, replace, mode: 'xypcre' };
  const plan = {
    task,
    action: 'write',
    inputs: [{ name: path }],
    mustNotMatch: [],
    style: { nulEnded: false },
    ...flags,
  };
  const content = [];
  let result = readFileSync(path);
  runPattern(engine.compile(pattern), plan, ({ type }, bytes) => {
    if (type === 'content') content.push(Buffer.from(bytes));
    if (type === 'rewritten') result = Buffer.concat(content);
  });
  return result;
}

test('a file in any encoding comes out right or untouched, and right if the encoding is named', () => {
  const file = fc.constantFrom(...Object.entries(ENCODINGS)).chain(([encoding, text]) => {
    const word = fc.constantFrom(...text.split(' '));
    const around = fc.array(fc.oneof(word, fc.constantFrom('old', 'C:\\dir', 'the end.', '\r\n')), {
      maxLength: 8,
    });
    return fc.record({
      encoding: fc.constant(encoding),
      own: fc.uniqueArray(word, { minLength: 3, maxLength: 4 }),
      before: around,
      after: around,
      word,
    });
  });
  const way = fc.record({
    stray: fc.boolean(),
    named: fc.boolean(),
    lines: fc.boolean(),
    engine: fc.constantFrom(...Object.keys(engines)),
    edit: fc.nat(3),
  });
  fc.assert(
    fc.property(
      file,
      way,
      ({ encoding, own, before, after, word }, { stray, named, lines, engine, edit }) => {
        const [pattern, replace] = [
          ['old', 'new'],
          ['\\\\', '/'],
          ['e', word],
          [word, '<$0>'],
        ][edit];
        const mark = /^utf-[13]/.test(encoding) ? '\ufeff' : '';
        const texts = [`${mark}${[...own, ...before].join(' ')} `, ` ${after.join(' ')}\n`];
        const bytesOf = ([head, tail]: string[]) =>
          Buffer.concat([
            iconv.encode(head, encoding),
            Buffer.from(stray ? (STRAYS[encoding] ?? '') : '', 'hex'),
            iconv.encode(tail, encoding),
          ]);
        const right = bytesOf(
          texts.map((text) => text.replace(new RegExp(pattern, 'g'), replace.replace('$0', '$$&'))),
        );
        writeFileSync(path, bytesOf(texts));

        const result = rewritten(engines[engine], pattern, replace, {
          encoding: named ? encoding : undefined,
          byLine: lines,
        });
        expect([right, ...(named ? [] : [bytesOf(texts)])].map((bytes) => bytes.toString('hex'))).toContain(
          result.toString('hex'),
        );
      },
    ),
    // Each run guesses among two dozen encodings.
    { numRuns: Math.min(fc.readConfigureGlobal().numRuns, 100_000) },
  );
});

test('any bytes come back from UTF-8 as they were', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom('é', '😀', '\u{1f480}', '€').map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const bytes = Buffer.concat(pieces);
      expect(encodeRestoringStrays(decodeKeepingStrays(bytes))).toEqual(bytes);
    }),
  );
});
