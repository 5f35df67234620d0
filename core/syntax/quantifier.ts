import { matchAt, type Cursor, type Repeat } from './token.js';
import { isBefore } from './version.js';

const STRICT = /(?:([*+?])|\{(\d+)(?:(,)(\d*))?\})([?+]?)/y;
/** From 10.43 on, there may be spaces in the braces, and the first number may be left out. */
const LOOSE = /(?:([*+?])|\{[ \t]*(?=(?:,[ \t]*)?\d)(\d*)[ \t]*(?:(,)[ \t]*(?:(\d+)[ \t]*)?)?\})([?+]?)/y;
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

export function readQuantifier({
  source,
  at,
  context: { version, flags },
}: Cursor): (Omit<Repeat, 'itemStart'> & { text: string; length: number }) | undefined {
  const [written, sign = '', least, comma, most, suffix] =
    matchAt(isBefore(version, '10.43') ? STRICT : LOOSE, source, at) ?? [];
  if (written === undefined) return undefined;
  const [min, max] = SIGNS[sign] ?? [Number(least), comma ? Number(most || Infinity) : Number(least)];
  const lazy = (suffix === '?') !== flags.includes('U');
  const mode = suffix === '+' ? 'possessive' : lazy ? 'lazy' : 'greedy';
  const manner = min !== max ? `, ${MODES[mode]}` : mode === 'possessive' ? ', never giving any back' : '';
  const text = howOften(min, max) + manner;
  return { min, max, mode, text, length: written.length };
}

/** Writes a quantifier for a place where these flags are in force. "Exactly once" is written as an empty string. */
export function writeQuantifier({ min, max, mode }: Omit<Repeat, 'itemStart'>, flags: string): string {
  if (min === max) return min === 1 ? '' : `{${min}}`;
  const sign = Object.keys(SIGNS).find((key) => SIGNS[key]?.[0] === min && SIGNS[key][1] === max);
  const isFlipped = (mode === 'lazy') !== flags.includes('U');
  return (
    (sign ?? `{${min},${max === Infinity ? '' : max}}`) + (mode === 'possessive' ? '+' : isFlipped ? '?' : '')
  );
}
