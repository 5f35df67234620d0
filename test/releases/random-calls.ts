import fc from 'fast-check';
import { textOf } from '../support/arbitraries.js';

/** Calls of the service's methods, some of them with a wrong or a missing parameter. */

const any = (...values) => fc.constantFrom(...values);
const raw = String.raw;

const text = textOf([...'aab12 |[]é😀', 'Old', '\n', '\r\n'], 12);
const pattern = any(
  ...raw`a+ (a)(b)? \d+ (?<n>\w)\w* (?m)$ \b x* \s (ab|a)\s*b [\w-.] \Old (?<=a)|\R é|😀 ( (?r)a`.split(' '),
  '',
);
const replace = textOf([...raw`x $0 $1 \1 $2 \U \n \\ $`.split(' '), '${n}'], 3);
const list = { sep: any('||', ',', ', ', '[]'), format: any(0, 1, 2, 2, '1', 'list', 7) };
const index = any(0, 1, 2, -1, 9, '2', 'n', 'count');
const flags = { ignoreCase: fc.boolean(), unicode: fc.boolean(), fixed: any(true, false, false, false) };
const search = { ...flags, dialect: any('pcre2', 'original') };
const subject = {
  string: fc.oneof({ weight: 5, arbitrary: text }, fc.array(text, { maxLength: 3 })),
  pattern,
};
const mode = any('xypcre', 'extended', 'literal');
const name = any('one', 'two');

/** By method: the parameters that it always gets, and those that it may. */
const PARAMS = {
  pcrematch: [subject, { ...search, ...list, index }],
  pcrecapture: [subject, { ...search, ...list, index }],
  pcresplit: [subject, { ...search, ...list }],
  pcrereplace: [
    { ...subject, replace },
    { ...search, mode, max: any(0, 1, 2), each: any('|', '\n') },
  ],
  pcretest: [{ string: text }, { pattern, saved: name }],
  pcretoken: [{ data: fc.oneof(text, any('1+0+2|abb', 'a||[|]||b')) }, { ...list, index }],
  matches: [subject, { ...search, limit: any(0, 1, null) }],
  locate: [subject, { ...search, limit: any(0, 1, null) }],
  explain: [{ pattern }, search],
  'patterns.save': [
    { name, pattern },
    { ...flags, replace, mode },
  ],
  'patterns.delete': [{ name }, {}],
  'patterns.list': [{}, {}],
};

export const anyCall = fc.oneof(
  ...Object.entries(PARAMS).map(([method, [always, optional]]) =>
    fc
      .subarray(Object.entries(optional), { maxLength: Math.min(Object.keys(optional).length, 3) })
      .chain((chosen) => fc.record({ ...always, ...Object.fromEntries(chosen) }))
      .map((params) => ({ method, params: { ...params } })),
  ),
);
