import { describe, expect, test } from 'vitest';
import { diagnose } from '../../core/advice/diagnosis/diagnose.js';
import { callOn, engines } from '../support/engines.js';

const PROSE = 'On 2024-06-12 a letter, "quoted" here, went to info@example.com (about 12.50 EUR).\n'.repeat(
  6000,
);
const a = (count: number) => 'a'.repeat(count);

/** The pattern; its cause; the part to blame; the text in which the time goes; and what stands before and after that. */
const SLOW = [
  ['^(a+)+$', 'backtracking', '(a+)+', a(40), '', '!'],
  ['^(\\w+\\s?)*$', 'backtracking', '(\\w+\\s?)*', 'some words that do not end as expected', '', '!'],
  [
    '^IMG_\\d+_(\\w+-?)+\\.jpg$',
    'backtracking',
    '(\\w+-?)+',
    'a-very-long-name-of-a-holiday-picture',
    'IMG_01_',
    '.png.jpg!',
  ],
  ['^(a|aa)+$', 'backtracking', '(a|aa)+', a(60), '', '!'],
  ['^(?:\\w|\\d)+$', 'backtracking', '(?:\\w|\\d)+', '1'.repeat(40), '', '!'],
  ['(x+x+)+y', 'backtracking', '(x+x+)+', 'x'.repeat(40), '', ' y'],
  ['^(.*?,){11}P', 'backtracking', '(.*?,){11}', '1,'.repeat(40), '', 'Q P'],
  ['^((ab)*)+$', 'backtracking', '((ab)*)+', 'ab'.repeat(40), '', '!'],
  ['"(\\\\.|[^"])*"$', 'backtracking', '(\\\\.|[^"])*', '\\a'.repeat(40), 'é😀 "', '" x'],
  ['^\\d+\\d+\\d+x$', 'backtracking', '\\d+\\d+\\d+', '1'.repeat(5000), '', '!x'],
  ['^.*a.*b.*c$', 'backtracking', '.*a.*b.*', 'ab'.repeat(3000), '', 'c!'],
  ['^(?=(\\w+)*!)', 'backtracking', '(\\w+)*', a(40), '', '?!'],
  ['^(a*)*\\1b$', 'backtracking', '(a*)*', a(40), '', 'b!'],
  [
    '(?m)^#(\\w+\\s?)*$',
    'backtracking',
    '(\\w+\\s?)*',
    'a heading that is far into a large text',
    `${PROSE}#`,
    `!\n${PROSE}`,
  ],
  ['^(?:\\d+,(a+)+;)*$', 'backtracking', '(a+)+', a(40), `${'12,a;'.repeat(3000)}1,`, '!;'],
  ['^.*?a.*?b$', 'backtracking', '.*?a.*?', a(2e6), '', 'b!'],
  ['>(\\S[\\s\\S]*?)?\\s+<', 'backtracking', '(\\S[\\s\\S]*?)?\\s+', `>a${' '.repeat(50_000)}`, '', 'x<'],
  ['>(\\S[\\s\\S]*?)?\\s+<', 'rescanning', '[\\s\\S]*?', '>a'.repeat(30_000), '', '<'],
  ['^(?:x(.*))(?:(.*)y)z$', 'backtracking', '(?:x(.*))(?:(.*)y)', a(5000), 'x', 'yz!'],
  ['a(?=\\w*+[!?])', 'rescanning', '\\w*+', a(1e6), '', '.!'],
  ['\\s+$', 'rescanning', '\\s+', ' '.repeat(1e6), 'x', 'x'],
  ['\\s+$', 'rescanning', '\\s+', ' '.repeat(20_000), PROSE, 'x'],
  ['(\\s)+$', 'rescanning', '(\\s)+', ' '.repeat(400_000), 'x', 'x'],
  ['\\w+@\\w+', 'rescanning', '\\w+', a(200_000), 'é ', ' @'],
  ['[^,]*;', 'rescanning', '[^,]*', 'x'.repeat(100_000), 'a,', ',;'],
  ['(?:ab)+c', 'rescanning', '(?:ab)+', 'ab'.repeat(50_000), '', ' c'],
  ['(?s)<b>.*?</b>', 'rescanning', '.*?', '<b> text '.repeat(50_000), '', ''],
  ['(?s)BEGIN.*?END\\d', 'rescanning', '.*?', `BEGIN${'x'.repeat(2000)}`.repeat(2000), '', 'END'],
  [',(?=(?:[^"]*"[^"]*")*[^"]*$)', 'rescanning', '(?:[^"]*"[^"]*")*', '"a b",'.repeat(20_000), '', ''],
  ['(\\w)(?!.*\\1)', 'rescanning', '.*', 'ab'.repeat(50_000), '', ''],
];

const SOUND = [
  ...[
    'letter',
    '(?i)LETTER|went',
    '\\w+',
    '\\b\\w+\\b',
    '\\d{4}-\\d\\d-\\d\\d',
    '"[^"]*"',
    '".*?"',
    '(?m)^.*$',
    '(?m)^.*EUR.*$',
    '\\s+',
    '\\s+$',
    '[\\w.]+@[\\w.]+',
    '\\b(\\w+) \\1\\b',
    '(?<=a )\\w+',
    '\\((?:[^()]++|(?R))*\\)',
    '(?m)^(\\w+\\s)+',
    '\\d+(?:\\.\\d+)?',
    '(?s)^.*$',
    '',
    'nowhere',
    '(?s).*nowhere\\d',
  ].map((pattern) => [pattern, PROSE]),
  ['^(x|y)*$', 'xy'.repeat(100_000)],
  ['^(a+)+$', a(500_000)],
  ['(?s)BEGIN.*?END', `BEGIN${a(2e6)}END`],
  ['^\\s*+\\S', `${' '.repeat(1e6)}x`],
  ['^(\\w+\\s?)*$', 'short!'],
];

describe.for(Object.entries(engines))('%s', ([, engine]) => {
  test.for(SLOW)('%s is %s, in %s', async ([pattern, cause, blamed, trouble, before, after]) => {
    const subject = before + trouble + after;
    const found = await diagnose({ engine, pattern, options: {}, subject });
    expect([found.cause, pattern.slice(found.hotspot?.start, found.hotspot?.end)]).toEqual([cause, blamed]);
    expect(found.at).toBeGreaterThanOrEqual(before.length - 1);
    expect(found.at).toBeLessThanOrEqual(before.length + trouble.length);
    if (found.suggestion)
      expect(callOn(engine, 'locate', [subject, found.suggestion, 0]).count).toBeGreaterThanOrEqual(0);
  });

  test.for(SOUND)('%s is sound', async ([pattern, subject]) => {
    expect(await diagnose({ engine, pattern, options: {}, subject })).toMatchObject({
      cause: 'none',
      hotspot: null,
      suggestion: null,
    });
  });

  test('the work of a whole subject is said to be complete', async () => {
    for (const subject of ['short', PROSE])
      expect((await diagnose({ engine, pattern: '\\w+', options: {}, subject })).complete).toBe(true);
  });

  test('memory is the cause where PCRE2 runs out of it, and the cure needs none', async () => {
    const pattern = '(*NO_JIT)(*LIMIT_HEAP=9000)/\\*\\*([\\s\\S])*?\\*/';
    const found = await diagnose({ engine, pattern, options: {}, subject: `ab /** ${a(1e6)}/` });
    expect([found.cause, pattern.slice(found.hotspot.start, found.hotspot.end), found.at]).toEqual([
      'memory',
      '([\\s\\S])*?',
      3,
    ]);
    expect(found).toMatchObject({
      suggestion: pattern.replace(')*?', '*?)'),
      changedGroups: [1],
      message: expect.stringContaining('group 1'),
    });
  });

  test("options apply, and the part to blame is found in the caller's own pattern", async () => {
    const options = { ignoreCase: true, dialect: 'original' };
    expect(
      (await diagnose({ engine, pattern: '^[\\w-.]é(A+)+$', options, subject: `-é${a(40)}!` })).hotspot,
    ).toEqual({ start: 8, end: 13 });
  });
});

test('a long open comment fills the memory of the wasm engine', async () => {
  const slow = {
    engine: engines.wasm,
    pattern: '/\\*\\*([\\s\\S])*?\\*/',
    options: {},
    subject: `/** ${a(8e6)}/`,
  };
  expect(await diagnose(slow)).toMatchObject({ cause: 'memory', suggestion: '/\\*\\*([\\s\\S]*?)\\*/' });
});
