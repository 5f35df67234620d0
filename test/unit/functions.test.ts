import { describe, expect, test, vi } from 'vitest';
import { CACHED_PATTERNS, Engine } from '../../core/pcre/engine.js';
import { callOn, engines, offsetShift } from '../support/engines.js';

describe.for(Object.entries(engines))('%s', ([, engine]) => {
  const call = (method, params) => callOn(engine, method, params);
  const list = (method, string, pattern, more = {}) =>
    call(method, { string, pattern, format: 'list', ...more });
  const failure = (kind, details = {}) =>
    expect.objectContaining({ kind, details: expect.objectContaining(details) });

  test('an empty match steps over a CRLF only where that is a newline', () => {
    expect(call('pcrereplace', ['a\r\nb', '', '-'])).toBe('-a-\r\n-b-');
    expect(call('pcrereplace', ['a\r\nb', '(*LF)', '-'])).toBe('-a-\r-\n-b-');
  });

  test('\\G in a lookbehind splits at even distances', () => {
    expect(list('pcresplit', 'abcdefg', '(?<=\\G..)')).toEqual(['ab', 'cd', 'ef', 'g']);
    expect(list('pcrematch', 'ab', '(?=b)|\\Gx')).toEqual(['']);
  });

  test.for(['(?<=\\Ka)', '(?=ab\\K)', 'a\\C'])('%s is a pattern error, not a hang or garbage', (pattern) => {
    expect(() => call('pcrematch', ['abab', pattern])).toThrow(failure('bad_pattern'));
  });

  test.for([
    ['(?>a+|a){2}', 'aaa', []],
    ['(?:[a😀]|)(?>\\d*.|é{2})|\\n', '😀', ['😀']],
    ['é\\z|(?<!😀)\\sa+', '\r\r\na', []],
    ['(?m)^\\n+', 'a\r\n', []],
    ['\\n', 'a\r\nb\r\n', ['\n', '\n']],
  ])("%s gives the interpreter's answer, where the JIT's may differ", ([pattern, string, matches]) => {
    expect(list('pcrematch', string, pattern)).toEqual(matches);
  });

  test('nesting is limited', () => {
    expect(list('pcrematch', 'a', `${'('.repeat(200)}a${')'.repeat(200)}`)).toEqual(['a']);
    expect(() => call('pcrematch', ['a', `${'('.repeat(9000)}a${')'.repeat(9000)}`])).toThrow(
      /too deeply nested/,
    );
  });

  test('a name that stands twice gives the group that took part', () => {
    const pattern = '(?J)(?<n>a)|(?<n>b)';
    expect(list('pcrecapture', 'ab', pattern, { index: 'n' })).toEqual(['a', 'b']);
    expect(call('pcrereplace', ['ab', pattern, '<${n}>'])).toBe('<a><b>');
  });

  test('an unknown group name is an error that names the parameter', () => {
    expect(() => call('pcrecapture', ['a', '(a)', 'nope'])).toThrow(
      failure('bad_params', { param: 'index' }),
    );
  });

  test('groups in lookarounds have the right offsets after wide characters', () => {
    expect(call('locate', ['😀é😀', '(?<=(?<before>.))é(?=(.))|(x)'])).toEqual({
      count: 1,
      names: ['before', null, null],
      offsets: [2, 3, 0, 2, 3, 5, -1, -1],
    });
  });

  test('a limit cuts the matches and says so', () => {
    expect(call('matches', ['aaa', 'a', 2])).toMatchObject({ matches: { length: 2 }, truncated: true });
    expect(call('matches', ['aaa', 'a', 3])).toMatchObject({ matches: { length: 3 }, truncated: false });
    expect(call('locate', ['aaa', 'a', 1])).toMatchObject({ count: 3, offsets: [0, 1] });
  });

  test.for([
    ['\\u\\L$0', 'éCOLE', 'École'],
    ['\\L\\u$0', 'ΩΣ', 'Ως'],
    ['\\U$0\\E-x', 'straße', 'STRASSE-x'],
    ['\\U\\l$0x', 'Ab', 'aBX'],
    ['\\u$1b', 'a', 'B'],
    ['\\u$0', 'ßa', 'Ssa'],
    ['\\u$0', 'ǆa', 'ǅa'],
    ['Ω\\L$0', 'Σ', 'Ως'],
    ['\\L$0α', 'ΩΣ', 'ωσα'],
    ['\\n\\r\\t\\q', 'a', '\n\r\t\\q'],
  ])('extended %s turns %s into %j', ([replace, string, result]) => {
    expect(call('pcrereplace', [string, '(z)?.+', replace, 'extended'])).toBe(result);
  });

  test('what only looks like a group stays as typed', () => {
    expect(call('pcrereplace', ['x', 'x', '${} ${a b} ${1 \\U \\'])).toBe('${} ${a b} ${1 \\U \\');
  });

  test.for([
    ['a.c\\E(', { fixed: true }, 'abc a.c\\E(', ['a.c\\E(']],
    ['(*UCP)', { fixed: true, ignoreCase: true }, '(*ucp)', ['(*ucp)']],
    ['(*UCP)\\bé', { ignoreCase: true }, 'É aÉ', ['É']],
    ['\\w+', { unicode: true }, 'crème', ['crème']],
    ['[\\w-.]+|\\My', { dialect: 'original' }, 'a-b.c !', ['a-b.c']],
    ['(?i)q(?>u|a)', {}, 'Qu qx qa', ['Qu', 'qa']],
  ])('%s with %j', ([pattern, options, string, matches]) => {
    expect(list('pcrematch', string, pattern, options)).toEqual(matches);
  });

  test("an option leaves an error's offset that of the caller's own pattern", () => {
    for (const options of [{ ignoreCase: true, unicode: true }, { dialect: 'original' }]) {
      const pattern = options.dialect ? '[\\w-.]\\y\\y)' : '0123456789)';
      expect(() => list('pcrematch', '', pattern, options)).toThrow(
        failure('bad_pattern', { offset: 10 + offsetShift(engine) }),
      );
    }
  });

  test('max counts in each subject, and pcretest stops at the first match', () => {
    expect(call('pcrereplace', { string: ['aaa', 'a'], pattern: 'a', replace: 'b', max: '2' })).toEqual([
      'bba',
      'b',
    ]);
    expect(call('pcrereplace', { string: 'aa|aa|', pattern: '^|a', replace: '-', max: 1, each: '|' })).toBe(
      '-aa|-aa|',
    );
    expect(call('pcrereplace', { string: 'aa', pattern: 'a', replace: 'b', max: 0 })).toBe('bb');
    expect(call('pcretest', [[`x${'a'.repeat(40)}!`, ''], 'x|(a+)+$'])).toEqual([true, false]);
  });

  test.for([
    ['pcrematch', { sep: '|', format: 1 }, 'a[|]|[b]'],
    ['pcrematch', { sep: '', format: 1 }, 'a|[b]'],
    ['pcrematch', { sep: '|[', format: 1 }, 'a[[]|]|[[[]b]'],
    ['pcrematch', { format: 3 }, 'a|||[b]'],
    ['pcrematch', { format: 'x', index: 'x' }, 'a|||[b]'],
    ['pcrecapture', { format: 0, index: 'x' }, 'a||['],
  ])('the dialect original answers %s with %j', ([method, params, result]) => {
    expect(call(method, { string: 'a| [b]', pattern: '(\\S)\\S+', dialect: 'original', ...params })).toBe(
      result,
    );
  });

  test('harmless patterns pass on large subjects', () => {
    expect(call('locate', ['xy'.repeat(500_000), '^(x|y)*$']).offsets).toEqual([0, 1e6, 999_999, 1e6]);
    expect(call('locate', [`${'a'.repeat(12e6)}bc`, '(?s)^.*?[bc]$']).offsets).toEqual([0, 12e6 + 2]);
    expect(list('pcrematch', 'xyx', '(*NO_JIT)^(x|y)*$')).toEqual(['xyx']);
  });

  test('endless recursion is an error, and the engine goes on', () => {
    expect(() => call('pcrematch', ['aaa', '((?1)?+(?1))'])).toThrow(failure('match_limit'));
    expect(list('pcrematch', 'ab', 'b')).toEqual(['b']);
  });

  test('pairs survive where a long result is cut into pieces', () => {
    const string = `x${'😀'.repeat(50_000)}`;
    expect(call('pcrereplace', [string, 'x', 'y'])).toBe(string.replace('x', 'y'));
  });

  test('the least recently used pattern is freed', () => {
    const [kept, dropped] = ['kept', 'dropped'].map((source) =>
      vi.spyOn(engine.compile(source).code, 'free'),
    );
    for (let count = 0; count < CACHED_PATTERNS; count++) {
      engine.compile('kept');
      engine.compile(`filler${count}`);
    }
    expect(kept).not.toHaveBeenCalled();
    expect(dropped).toHaveBeenCalledOnce();
  });
});

test('without a library, auto takes wasm and native says why not', () => {
  const libraryPath = '/nowhere/libpcre2-8.so';
  expect(Engine.open({ engine: 'auto', libraryPath }).info.kind).toBe('wasm');
  expect(() => Engine.open({ engine: 'native', libraryPath }, '')).toThrow(
    /native engine cannot be loaded.*nowhere/,
  );
});

test.for(Object.entries(engines))('on %s, \\K may put the start of a match inside a CRLF', ([, engine]) => {
  expect(callOn(engine, 'locate', ['a\r\n', 'a\\r\\K\\n']).offsets).toEqual([2, 3]);
  expect(callOn(engine, 'locate', ['a\r', 'a\\r\\K']).offsets).toEqual([2, 2]);
});
