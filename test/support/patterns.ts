import fc from 'fast-check';

/** Random patterns over a few characters, rich in the shapes that rewrites look for and in all that can break one. */

const pick = fc.constantFrom;
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const often = (weight: number, arbitrary) => ({ weight, arbitrary });

const character = fc.oneof(
  often(8, pick('a', 'a', 'b', '.', '\\w', '[ab]', '\\s', ',', '[^,]')),
  often(
    2,
    pick(
      'A',
      '\\n',
      '\\r',
      '\\S',
      '\\W',
      '[^a]',
      '[^\\n]',
      '[^\\r]',
      '[\\s\\S]',
      '[\\x09-\\x0b]',
      '\\N',
      'é',
      '\\x61',
      '\\ ',
    ),
  ),
);
const open = pick('*', '*', '+', '+', '*?', '+?', '{2,}');
const quantifier = fc.oneof(
  often(6, open),
  often(3, pick('?', '??', '{2}', '{3}', '{1,2}', '{0,2}?', '{1,3}', '{2,4}', '*+', '++', '{0}')),
);
const oddity = pick(
  ...[
    '^',
    '$',
    '$',
    '\\b',
    '\\B',
    '\\z',
    '\\Z',
    '\\G',
    '\\K',
    '\\R',
    '\\1',
    '\\1',
    '\\2',
    '(?1)',
    '(?R)?',
    '(?(1)a|b)',
  ],
  ...['(?<=a)', '(?<!\\w)', '(?i)', '(?s)', '(?m)', '(?U)', '(?-i)', '\\Qa.\\E', '\\Qa\\E+', '(?#c)'],
  ...['(*SKIP)', '(*PRUNE)', '(*COMMIT)', '(*THEN)', '(*ACCEPT)', '(*F)'],
);
const opener = fc.oneof(often(10, pick('(', '(', '(?:')), often(2, pick('(?>', '(?=', '(?!', '(?i:', '(?|')));

function alternatives(depth: number) {
  const group = depth === 0 ? character : joined(opener, alternatives(depth - 1), fc.constant(')'));
  const item = fc.oneof(
    often(4, character),
    often(6, joined(character, quantifier)),
    often(1, group),
    often(4, joined(group, quantifier)),
    often(2, oddity),
  );
  const row = fc
    .array(item, { minLength: depth < 2 ? 1 : 2, maxLength: depth < 2 ? 2 : 4 })
    .map((items) => items.join(''));
  return fc.oneof(
    often(6, row),
    often(2, joined(row, fc.constant('|'), row)),
    often(1, joined(row, pick('|', '|a|'))),
  );
}

const start = fc.oneof(
  often(10, fc.constant('')),
  often(4, pick('^', '(?s)', '(?m)', '(?i)', '(?m)^')),
  often(1, pick('(?x)', '(?U)', '(*LF)', '(*CR)', '(*ANY)', '(*CRLF)', '(*NOTEMPTY)')),
);

export const slowishPattern = joined(start, alternatives(2));

export const SUBJECT_UNITS = [
  'a',
  'a',
  'a',
  'b',
  'b',
  ',',
  ',',
  ' ',
  '\n',
  '\r',
  '\r\n',
  'A',
  'é',
  '!',
  '\t',
];

/** Guards can make a pattern too large to compile. The product drops such a candidate, and so do the tests. */
export function fitsPcre2(engine, { source }: { source: string }): boolean {
  try {
    return Boolean(engine.compile(source));
  } catch (error) {
    if (!error.message.includes('too large')) throw error;
    return false;
  }
}
