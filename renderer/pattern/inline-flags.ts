import { asPlainText } from '../../core/syntax/edits.js';
import type { PatternDraft } from '../../protocol/draft.js';

export const FLAGS = {
  i: 'Ignore case',
  m: 'Each line: ^ and $ match at every line',
  s: 'Across lines: a dot matches line ends too',
  x: 'Spaced out: spaces and # comments are ignored',
  UCP: 'All alphabets: \\w and \\b know é, ß and ж',
};

export type InlineFlag = keyof typeof FLAGS;

/** The start of a pattern: verbs such as `(*UCP)`, which must come first, and then flags such as `(?i-s)`. */
const HEAD =
  /^((?:\(\*(?!ACCEPT|COMMIT|F\)|FAIL|PRUNE|SKIP|THEN)[A-Z0-9_=]+\))*)(?:\(\?([imnsxJU]*)(?:-([imnsxJU]*))?\))?/;

function parse(pattern: string): Record<'settings' | 'on' | 'off' | 'body', string> {
  const [head = '', settings = '', on = '', off = ''] = HEAD.exec(pattern) ?? [];
  return { settings, on, off, body: pattern.slice(head.length) };
}

export function hasFlag(pattern: string, flag: InlineFlag): boolean {
  const { settings, on, off } = parse(pattern);
  return flag === 'UCP' ? settings.includes('(*UCP)') : on.includes(flag) && !off.includes(flag);
}

export function toggleFlag(pattern: string, flag: InlineFlag): string {
  const wasOn = hasFlag(pattern, flag);
  if (flag === 'UCP') return wasOn ? pattern.replace('(*UCP)', '') : `(*UCP)${pattern}`;
  const { settings, on, off, body } = parse(pattern);
  const nowOn = on.replaceAll(flag, '') + (wasOn ? '' : flag);
  const nowOff = off.replaceAll(flag, '');
  const group = nowOn || nowOff ? `(?${nowOn}${nowOff && `-${nowOff}`})` : '';
  return settings + group + body;
}

/** The pattern with its options written into it as flags, for a caller that has no options. */
export function withOptionsInline({ pattern, fixed, ignoreCase, unicode }: PatternDraft): string {
  const set = (source: string, flag: InlineFlag, on: boolean | undefined): string =>
    on && !hasFlag(source, flag) ? toggleFlag(source, flag) : source;
  return set(set(fixed ? asPlainText(pattern) : pattern, 'i', ignoreCase), 'UCP', unicode);
}
