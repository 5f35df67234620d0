import { hasEndlessLookbehind } from '../syntax/lookbehinds.js';
import { isBefore } from '../syntax/version.js';

/** Syntax that only newer versions of PCRE2 take. An older one gives an error that does not say so. */
interface NewerSyntax {
  since: string;
  what: string;
  /** How to recognise it: PCRE2's error code, or a regex for the syntax at the error's offset. */
  sign: number | RegExp;
}

const LOOKBEHIND_LENGTH = 125;
const UNKNOWN_PROPERTY = 147;

const NEWER_SYNTAX: NewerSyntax[] = [
  { since: '10.40', what: 'properties such as \\p{Script=Han} and \\p{Alphabetic}', sign: UNKNOWN_PROPERTY },
  { since: '10.43', what: 'lookbehinds of varying length', sign: LOOKBEHIND_LENGTH },
  { since: '10.43', what: 'the flags (?r) and (?a)', sign: /\(\?[\^imnsxJU-]*[ra][imnsxraJUDPSTW-]*[:)]/g },
  { since: '10.43', what: 'spaces in braces', sign: /\\[xoNgk]\{(?: [^{}]{1,200}|[^{}]{1,200} )\}/g },
  { since: '10.43', what: 'a quantifier such as {,3}', sign: /\\N\{,\d+\}/g },
  { since: '10.44', what: 'group names of over 32 characters', sign: /[<'&{=]\w{33,128}[>'})]/g },
  { since: '10.45', what: 'a space before the ^ of a property', sign: /\\[pP]\{ +\^[^{}]{1,200}\}/g },
  { since: '10.45', what: 'extended classes, (?[…])', sign: /\(\?\[/g },
  { since: '10.45', what: '(*scs:…)', sign: /\(\*(?:scs|scan_substring):/g },
  { since: '10.45', what: '(*TURKISH_CASING)', sign: /\(\*TURKISH_CASING\)/g },
  { since: '10.45', what: '(*CASELESS_RESTRICT)', sign: /\(\*CASELESS_RESTRICT\)/g },
  {
    since: '10.47',
    what: 'calls that keep groups, as in (?1(2))',
    sign: /\(\?(?:R|[+-]?\d+|(?:&|P>)\w+)\(/g,
  },
];

/** What to add to a compile error at `offset` of `source`, if another version of PCRE2 would make a difference. */
export function noteOnVersion(version: string, source: string, code: number, offset: number): string {
  if (code === LOOKBEHIND_LENGTH && hasEndlessLookbehind(source))
    return '; no version of PCRE2 takes a lookbehind that may be over 255 characters long, but \\K may do instead';
  const isAtError = (sign: RegExp): boolean =>
    [...source.matchAll(sign)].some(({ index, 0: text }) => index < offset && offset <= index + text.length);
  const newer = NEWER_SYNTAX.findLast(
    ({ since, sign }) =>
      isBefore(version, since) && (typeof sign === 'number' ? sign === code : isAtError(sign)),
  );
  return newer
    ? `; this engine is PCRE2 ${version}, too old for ${newer.what}, which came with ${newer.since}`
    : '';
}
