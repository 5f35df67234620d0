/** The words of PCRE2's syntax, each with what it means. The parser and the editor's completion share them. */

export const SET_ESCAPES: Record<string, string> = {
  d: 'a digit',
  D: 'any character but a digit',
  w: 'a word character: a letter, a digit or _',
  W: 'any character but a word character',
  s: 'white space, newlines included',
  S: 'any character but white space',
  h: 'horizontal space: a space, a tab, a no-break space or the like',
  H: 'any character but horizontal space',
  v: 'vertical space: a CR, an LF, a form feed or the like',
  V: 'any character but vertical space',
};

/** These have no meaning inside square brackets. */
export const SEQUENCE_ESCAPES: Record<string, string> = {
  R: 'a line end: CR, LF or CRLF',
  N: 'any character but a newline',
  X: 'what looks like one character, with its accents',
};

export const ANCHOR_ESCAPES: Record<string, string> = {
  b: 'the edge of a word',
  B: 'a place that is not the edge of a word',
  A: 'the start of the subject',
  z: 'the very end of the subject',
  Z: 'the end of the subject, or before a newline that ends it',
  G: 'where this search starts: at the end of the last match, or the start of the subject',
  K: 'leaves what came before out of the match',
};

export const CHARACTER_ESCAPES: Record<string, string> = {
  n: 'a line feed (LF)',
  r: 'a carriage return (CR)',
  t: 'a tab',
  f: 'a form feed',
  e: 'an escape character',
  a: 'a bell character',
};

export const POSIX_CLASSES: Record<string, string> = {
  alnum: 'a letter or digit',
  alpha: 'a letter',
  ascii: 'an ASCII character',
  blank: 'horizontal space, such as a space or a tab',
  cntrl: 'a control character',
  digit: 'a digit',
  graph: 'a visible character',
  lower: 'a lower-case letter',
  print: 'a visible character or a space',
  punct: 'punctuation, or an ASCII symbol',
  space: 'white space',
  upper: 'an upper-case letter',
  word: 'a word character',
  xdigit: 'a hexadecimal digit',
};

/** The common Unicode properties. PCRE2 knows many more, and decides which are valid. */
export const PROPERTIES: Record<string, string> = {
  L: 'a letter',
  Lu: 'an upper-case letter',
  Ll: 'a lower-case letter',
  M: 'an accent or another mark',
  N: 'a number character',
  Nd: 'a decimal digit',
  P: 'punctuation',
  S: 'a symbol',
  Sc: 'a currency sign',
  Z: 'a space or separator',
  Cc: 'a control character',
  Latin: 'a character of the Latin script',
  Greek: 'a Greek character',
  Cyrillic: 'a Cyrillic character',
  Arabic: 'an Arabic character',
  Hebrew: 'a Hebrew character',
  Han: 'a Han character, as in Chinese and Japanese',
  Hiragana: 'a hiragana character',
  Katakana: 'a katakana character',
  Hangul: 'a Hangul character, as in Korean',
  Thai: 'a Thai character',
};

const ATOMIC = 'an atomic group: once it has matched, it gives nothing back';
const AHEAD = 'a lookahead: this must follow';
const NOT_AHEAD = 'a negative lookahead: this must not follow';
const BEHIND = 'a lookbehind: this must come before';
const NOT_BEHIND = 'a negative lookbehind: this must not come before';
const LOOSE_AHEAD = 'a lookahead that can be backtracked into';
const LOOSE_BEHIND = 'a lookbehind that can be backtracked into';
const SCRIPT_RUN = 'a group whose text must be of one script';
const ATOMIC_SCRIPT_RUN = 'an atomic group whose text must be of one script';

/** What may follow `(?` to open a group. */
export const GROUP_OPENERS: Record<string, string> = {
  ':': 'a group that does not capture',
  '=': AHEAD,
  '!': NOT_AHEAD,
  '<=': BEHIND,
  '<!': NOT_BEHIND,
  '>': ATOMIC,
  '|': 'a group whose alternatives share their group numbers',
  '*': LOOSE_AHEAD,
  '<*': LOOSE_BEHIND,
};

/** What may stand between `(*` and `:` to open a group. */
export const WORD_OPENERS: Record<string, string> = {
  atomic: ATOMIC,
  pla: AHEAD,
  positive_lookahead: AHEAD,
  nla: NOT_AHEAD,
  negative_lookahead: NOT_AHEAD,
  plb: BEHIND,
  positive_lookbehind: BEHIND,
  nlb: NOT_BEHIND,
  negative_lookbehind: NOT_BEHIND,
  napla: LOOSE_AHEAD,
  non_atomic_positive_lookahead: LOOSE_AHEAD,
  naplb: LOOSE_BEHIND,
  non_atomic_positive_lookbehind: LOOSE_BEHIND,
  sr: SCRIPT_RUN,
  script_run: SCRIPT_RUN,
  asr: ATOMIC_SCRIPT_RUN,
  atomic_script_run: ATOMIC_SCRIPT_RUN,
};

export const FLAG_LETTERS: Record<string, string> = {
  i: 'ignore case',
  m: '^ and $ match at every line',
  s: 'a dot matches newlines too',
  x: 'spaces and # comments are ignored',
  n: 'plain parentheses do not capture',
  J: 'groups may share a name',
  U: 'quantifiers are lazy, and greedy with a ? after them',
  r: 'case does not pair ASCII with other letters',
  xx: 'spaces and # comments are ignored, and spaces in square brackets too',
  a: '\\d, \\s, \\w, \\b and POSIX sets know only ASCII',
  aD: '\\d knows only ASCII',
  aS: '\\s knows only ASCII',
  aW: '\\w and \\b know only ASCII',
  aP: 'POSIX sets know only ASCII',
  aT: '[:digit:] and [:xdigit:] know only ASCII',
};

export const VERBS: Record<string, string> = {
  SKIP: 'if what follows fails, the search goes on from here',
  FAIL: 'fails here',
  F: 'fails here',
  ACCEPT: 'ends the match here with success, or only the lookaround or called group that it is in',
  COMMIT:
    'if what follows fails, the whole search fails, or only the lookaround or called group that it is in',
  PRUNE: 'if what follows fails, this attempt fails, or only the lookaround or called group that it is in',
  THEN: 'if what follows fails, this alternative fails',
  MARK: 'names this place',
};

export const SETTINGS: Record<string, string> = {
  UCP: '\\w, \\d, \\s, \\b and POSIX sets know all of Unicode',
  UTF: 'match by code point, as xypcre always does',
  LF: 'only LF is a newline',
  CR: 'only CR is a newline',
  CRLF: 'only CRLF is a newline',
  ANYCRLF: 'CR, LF and CRLF are newlines',
  ANY: 'every Unicode line end is a newline',
  NUL: 'only NUL is a newline',
  BSR_ANYCRLF: '\\R is CR, LF or CRLF',
  BSR_UNICODE: '\\R is any Unicode line end',
  NOTEMPTY: 'an empty match does not count',
  NOTEMPTY_ATSTART: 'an empty match where the search starts does not count',
  NO_JIT: 'do not compile to machine code',
  NO_AUTO_POSSESS: 'do not make quantifiers possessive where that is safe',
  NO_DOTSTAR_ANCHOR: 'do not anchor a leading .*',
  NO_START_OPT: 'try every starting place',
  CASELESS_RESTRICT: 'case does not pair ASCII with other letters',
  TURKISH_CASING: 'i and I have their Turkish cases',
};

/** Looks up a word without reaching the prototype, as a pattern may well contain the word `constructor`. */
export function lookUp(table: Record<string, string>, word = ''): string | undefined {
  return Object.hasOwn(table, word) ? table[word] : undefined;
}
