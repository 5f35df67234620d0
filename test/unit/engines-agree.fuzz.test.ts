import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sliceText } from '../../core/pcre/binding.js';
import { Scan } from '../../core/pcre/scan.js';
import { Utf8Cursor } from '../../core/pcre/utf8.js';
import { AWKWARD, textOf } from '../support/arbitraries.js';
import { callOn, engines } from '../support/engines.js';

const { alternatives } = fc.letrec((tie) => ({
  character: fc.constantFrom(
    'a',
    'b',
    'é',
    '😀',
    '\ud83d',
    '.',
    '\\w',
    '\\W',
    '\\s',
    '\\d',
    '\\R',
    '\\n',
    '\\r',
    '[^a]',
    '[a😀]',
  ),
  anchor: fc.constantFrom('^', '$', '\\b', '\\B', '\\z', '(?<=a)', '(?<!😀)', '(?<=.)', '(?=\\n)', '(?!b)'),
  group: fc
    .tuple(fc.constantFrom('(', '(?:', '(?>'), tie('alternatives'))
    .map(([open, body]) => `${open}${body})`),
  repeated: fc
    .tuple(
      fc.oneof({ maxDepth: 2 }, tie('character'), tie('group')),
      fc.constantFrom('', '', '*', '+', '?', '*?', '++', '{2}'),
    )
    .map((parts) => parts.join('')),
  sequence: fc
    .array(fc.oneof(tie('repeated'), tie('repeated'), tie('anchor')), { maxLength: 3 })
    .map((items) => items.join('')),
  alternatives: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((items) => items.join('|')),
}));
const pattern = fc
  .tuple(fc.constantFrom('', '(?i)', '(?m)', '(?s)', '(*UCP)', '(*LF)(?m)'), alternatives)
  .map((parts) => parts.join(''));
const subject = textOf(AWKWARD, 8);

/** Now and then a generated pattern backtracks without end; where an engine gives up, there is nothing to compare. */
const property = (check: (pattern: string, string: string) => void) =>
  fc.property(pattern, subject, (pattern, string) => {
    try {
      check(pattern, string);
    } catch (error) {
      fc.pre(error.kind !== 'match_limit');
      throw error;
    }
  });

test.runIf(engines.native)('the engines agree on every match and group', () => {
  fc.assert(
    property((pattern, string) => {
      expect(callOn(engines.native, 'matches', { string, pattern })).toEqual(
        callOn(engines.wasm, 'matches', { string, pattern }),
      );
    }),
  );
});

test.for(Object.entries(engines))(
  'on %s, replacing each match by itself gives back any subject',
  ([, engine]) => {
    fc.assert(
      property((pattern, string) => {
        expect(callOn(engine, 'pcrereplace', [string, pattern, '$0'])).toBe(string);
      }),
    );
  },
);

test.for(Object.entries(engines))('on %s, UTF-8 bytes match as their string does', ([, engine]) => {
  const found = (pattern: string, text: string | Buffer) => {
    const scan = new Scan(engine.compile(pattern), text);
    const pieces = [];
    while (scan.next()) pieces.push([sliceText(text, 0, scan.start(0)), scan.text(0), scan.text(1)]);
    return pieces;
  };
  fc.assert(
    property((pattern, string) => {
      const bytes = Buffer.from(string);
      expect(found(pattern, bytes)).toEqual(found(pattern, bytes.toString()));
    }),
  );
});

const matchesOf = (scan: Scan) => {
  const offsets = [];
  while (scan.next()) offsets.push([scan.start(0), scan.end(0), scan.start(1), scan.end(1)]);
  return offsets;
};

test.for(Object.entries(engines))(
  'on %s, a watched pattern matches as an unwatched one does',
  ([, engine]) => {
    fc.assert(
      property((pattern, string) => {
        const unwatched = matchesOf(new Scan(engine.compile(pattern), string));
        expect(
          engine.withCallouts(
            pattern,
            {},
            () => true,
            (watched) => matchesOf(new Scan(watched, string)),
          ),
        ).toEqual(unwatched);
      }),
    );
  },
);

test.runIf(engines.native)('listing matches in bulk gives what a match at a time gives', () => {
  let listedInBulk = 0;
  const first = fc.constantFrom('', 'a', '\\w', '[a😀]', '\\r', '\\s', '(?<=.)[^\\n]');
  fc.assert(
    fc.property(
      first,
      alternatives,
      textOf(AWKWARD, 40),
      fc.integer({ min: 1, max: 30 }),
      (first, rest, string, stretch) => {
        const scan = new Scan(engines.native.compile(`(?m)${first}(?:${rest})`), Buffer.from(string));
        const list = (inBulk: boolean) => {
          let listed = '';
          for (scan.rewind(); scan.next();) {
            listed += `${scan.text(0)}\0`;
            const more = inBulk && scan.skipListing('\0', stretch);
            if (more?.length) listedInBulk++;
            listed += more || '';
          }
          return listed;
        };
        try {
          expect(list(true)).toBe(list(false));
        } catch (error) {
          fc.pre(error.kind !== 'match_limit');
          throw error;
        }
      },
    ),
    { numRuns: 5 * fc.readConfigureGlobal().numRuns },
  );
  expect(listedInBulk).toBeGreaterThan(200);
});

test('offsets between UTF-8 and UTF-16 are right in any order', () => {
  fc.assert(
    fc.property(textOf(['a', 'é', '€', '😀'], 8), fc.array(fc.nat()), (piece, places) => {
      const characters = [...piece.repeat(150)];
      const cursor = new Utf8Cursor(Buffer.from(characters.join('')));
      for (const place of places) {
        const before = characters.slice(0, place % (characters.length + 1)).join('');
        if (place % 2) expect(cursor.toUnits(Buffer.byteLength(before))).toBe(before.length);
        else expect(cursor.toBytes(before.length)).toBe(Buffer.byteLength(before));
      }
    }),
  );
});
