import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explain } from '../../core/advice/explanation/explain.js';
import { Scan } from '../../core/pcre/scan.js';
import { loadKoffi } from '../../core/runtime/koffi.js';
import { parsePattern } from '../../core/syntax/parse.js';
import { textOf } from '../support/arbitraries.js';
import { engines } from '../support/engines.js';

const PIECES = [
  ..."ab1 \n#(()))[[]]^$.|*+?{},-:\\\\QE<>'=!&😀",
  ...[
    '(?',
    '(?:',
    '(?|',
    '(?x)',
    '(?xx)',
    '(?n)',
    '(?^)',
    '(?-x:',
    '(?<n>',
    '(?P<m>',
    '(?#',
    '(?(1)',
    '(?(',
    '(?C"',
    '"',
  ],
  ...[
    '(*',
    '(*LF)',
    '(*MARK:',
    '(*pla:',
    '\\Q',
    '\\E',
    '\\c',
    '\\x',
    '\\p{',
    'L}',
    '\\g',
    '\\k',
    '[:alpha:]',
    '[^',
    '{2}',
    '(?[',
    '])',
    '(?<=',
  ],
];

function compiled(source: string, options = {}, engine = engines.wasm) {
  try {
    return engine.compile(source, options);
  } catch (error) {
    if (error.kind !== 'bad_pattern') throw error;
    return undefined;
  }
}

test.for(Object.values(engines))(
  "on $info.pcre2 any text is covered by its parts, a valid pattern has PCRE2's groups, and only an invalid one an error",
  (engine) => {
    fc.assert(
      fc.property(textOf(PIECES, 8), (source) => {
        const { parts, hints, error } = explain(engine, source);
        expect(parts.map(({ start }) => start).concat(source.length)).toEqual([
          0,
          ...parts.map(({ end }) => end),
        ]);
        expect(parts.filter(({ start, end, text }) => start >= end || text === '')).toEqual([]);
        const pattern = compiled(source, {}, engine);
        expect(error === null).toBe(pattern !== undefined);
        expect(hints.filter(({ fix }) => fix !== undefined && !compiled(fix, {}, engine))).toEqual([]);
        if (!pattern)
          expect(
            parts.filter(({ kind, text }) => kind === 'error' || text.includes('never closed')),
          ).not.toEqual([]);
        else
          expect([
            parsePattern(source, { version: engine.info.pcre2 }).groupCount,
            parts.filter(({ kind, text }) => kind === 'error' || /cannot explain|never closed/.test(text)),
          ]).toEqual([pattern.groupCount, []]);
      }),
      { numRuns: Math.max(fc.readConfigureGlobal().numRuns, 10_000) },
    );
  },
);

test('plain text matches itself and nothing else', () => {
  fc.assert(
    fc.property(textOf(PIECES, 6), textOf(PIECES, 6), (text, other) => {
      const scan = new Scan(compiled(text, { fixed: true }), other + text);
      expect([scan.next(), scan.start(0), scan.text(0)]).toEqual([true, (other + text).indexOf(text), text]);
    }),
  );
});

/** The first match in PCRE 8.39, which is Debian's libpcre3. `undefined` if it refuses the pattern. */
function loadPcre1() {
  const library = loadKoffi().load('libpcre.so.3');
  const compile = library.func('void *pcre_compile(str, int, void *, void *, void *)');
  const exec = library.func('int pcre_exec(void *, void *, str, int, int, int, void *, int)');
  const UTF8 = 0x800;
  return (source: string, subject: string) => {
    const code = compile(
      `(*ANYCRLF)(*BSR_ANYCRLF)${source}`,
      UTF8,
      new BigUint64Array(1),
      new Int32Array(1),
      null,
    );
    if (!code) return undefined;
    const offsets = new Int32Array(30);
    const count = exec(code, null, subject, subject.length, 0, 0, offsets, offsets.length);
    loadKoffi().free(code);
    return count < 0 ? [] : [offsets[0], offsets[1]];
  };
}

test('the dialect original takes what PCRE1 took, with its matches', ({ skip }) => {
  let pcre1;
  try {
    pcre1 = loadPcre1();
  } catch (error) {
    if (process.env.CI && process.platform === 'linux') throw error;
    skip('libpcre3 is not installed');
  }
  const escapes = [...'FIJMOTYijmqyABGKRXZzk'].map((letter) => `\\${letter}`);
  const member = fc.oneof(
    fc.constantFrom('\\w', '\\d', '\\S', '\\h', '[:alpha:]', '\\p{Lu}'),
    fc.constantFrom(...'--.aM4z', '\\x4', '\\Q-\\E', '\\E'),
    fc.constantFrom(...escapes),
  );
  const item = fc.oneof(
    fc
      .tuple(fc.constantFrom('[', '[^'), fc.array(member, { minLength: 1, maxLength: 4 }))
      .map(([open, members]) => `${open}${members.join('')}]`),
    fc.constantFrom(
      ...escapes.slice(0, 12),
      '\\x4',
      'a',
      '+',
      '?',
      '{2}',
      '(?[',
      '])',
      '(?<=',
      '|',
      '(?i)',
      '\\Q\\y\\E',
      '(?x)#\\y\n',
      '\\\\',
      '(\\M)',
    ),
  );
  fc.assert(
    fc.property(
      fc.array(item, { minLength: 1, maxLength: 3 }),
      textOf([...'-.aMmyFOBRk4z\\ /\x04'], 6),
      (items, subject) => {
        const source = items.join('');
        const expected = pcre1(source, subject);
        fc.pre(expected !== undefined && !compiled(source));
        const scan = new Scan(engines.wasm.compile(source, { dialect: 'original' }), subject);
        expect(scan.next() ? [scan.start(0), scan.end(0)] : []).toEqual(expected);
      },
    ),
    { numRuns: Math.max(fc.readConfigureGlobal().numRuns, 5000) },
  );
});
