import { matchAt, type Repeat } from './token.js';

const QUANTIFIER = /(?:([*+?])|\{(?=,?\d)(\d*)(,?)(\d*)\})([?+]?)/y;
const SIGNS: Record<string, [min: number, max: number]> = {
  '*': [0, Infinity],
  '+': [1, Infinity],
  '?': [0, 1],
};
const MODES = {
  greedy: 'as many as possible',
  lazy: 'as few as will do',
  possessive: 'as many as possible, and never giving any back',
};

function howOften(min: number, max: number): string {
  if (min === max) return `exactly ${min} time${min === 1 ? '' : 's'}`;
  if (max !== Infinity) return min === 0 && max === 1 ? 'once or not at all' : `${min} to ${max} times`;
  return min === 0 ? 'any number of times' : min === 1 ? 'once or more' : `${min} times or more`;
}

export function readQuantifier(
  source: string,
  at: number,
  flags: string,
): (Omit<Repeat, 'itemStart'> & { text: string; length: number }) | undefined {
  const [written, sign = '', least, comma, most, suffix] = matchAt(QUANTIFIER, source, at) ?? [];
  if (written === undefined) return undefined;
  const [min, max] = SIGNS[sign] ?? [Number(least), comma ? Number(most || Infinity) : Number(least)];
  const lazy = (suffix === '?') !== flags.includes('U');
  const mode = suffix === '+' ? 'possessive' : lazy ? 'lazy' : 'greedy';
  const text =
    howOften(min, max) +
    (min === max ? '' : `, ${MODES[mode]}`) +
    (least === '' ? ' (plain text before PCRE2 10.43)' : '');
  return { min, max, mode, text, length: written.length };
}
