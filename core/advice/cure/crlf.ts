import { charactersIn, type Character, type Item } from '../../syntax/tree.js';
import { overlap } from './alphabet.js';
import type { Outline } from './outline.js';
import type { Prover } from './prover.js';
import { withoutPreamble } from './shapes.js';

/**
 * Whether two patterns match alike at the LF of a CRLF. PCRE2 does not always start an attempt there, and that depends
 * on how the pattern is written:
 * - After a failed attempt at the CR it skips the LF, unless the pattern names a CR or an LF.
 * - It skips the LF even then if the pattern starts with `.*` and has no verb.
 * - It makes no attempt at a CR that no match can start with.
 */
export function startsAlikeInCrlf(before: Outline, after: Outline, prover: Prover): boolean {
  const { cr, lf } = before.alphabet;
  const { automaton } = prover;
  const { letters, mayBeEmpty } = before.openingOf([before.root]);
  if (!mayBeEmpty && !overlap(letters, lf)) return true;
  const takesLfAlone = (character: Character): boolean =>
    (before.alphabet.lettersOf(character) & (cr | lf)) === lf;
  const atLf = { at: before.root, later: automaton.read(cr, automaton.start), given: [cr, lf] };
  if (prover.isCovered({ ...atLf, earlier: [automaton.start] })) return true;
  return (
    namesNewline(before) === namesNewline(after) &&
    triesOnlyLineStarts(before) === triesOnlyLineStarts(after) &&
    (namesNewline(before) || !charactersIn(before.root).some(takesLfAlone))
  );
}

/**
 * The JIT may start a match inside a CRLF, where the interpreter would not. The native engine corrects that, unless `\K`
 * hides where the match began. Such a pattern's matches depend on which of the two runs it.
 */
export function hidesStartInCrlf(outline: Outline): boolean {
  const hasReset = outline.items.some((item) => item.type === 'single' && item.text === '\\K');
  const { letters, mayBeEmpty } = outline.openingOf([outline.root]);
  return hasReset && !namesNewline(outline) && (mayBeEmpty || overlap(letters, outline.alphabet.lf));
}

/** A class that leaves out a single character, such as `[^\r]`, does not count for PCRE2. */
export function namesNewline({ tokens, source }: Outline): boolean {
  const isNewline = (code: number | undefined): boolean => code === 10 || code === 13;
  const meant = tokens.filter(({ kind }) => kind !== 'quote' && kind !== 'comment');
  const leftOutAlone = meant.flatMap(({ kind, end, partner = end }) => {
    if (kind !== 'class-open' || source[end - 1] !== '^') return [];
    const members = meant.filter(({ start }) => start >= end && start < partner);
    const [first, middle, last] = members;
    const isRangeOfOne = members.length === 3 && middle?.kind === 'range' && first?.code === last?.code;
    return members.length === 1 || isRangeOfOne ? members : [];
  });
  return meant.some((token) => isNewline(token.code) && !leftOutAlone.includes(token));
}

/** Whether every alternative starts with `^`, or with `.*` in a pattern that has no verb. */
function triesOnlyLineStarts({ root, verbs }: Outline): boolean {
  const startsLines = (items: Item[]): boolean => {
    const [first] = withoutPreamble(items);
    if (first?.type === 'group')
      return ['plain', 'capture'].includes(first.kind) && first.alternatives.every(startsLines);
    if (first?.type !== 'repetition') return first?.text === '^';
    const { item, min, max } = first;
    if (item.type !== 'character') return min > 0 && startsLines([item]);
    return ['.', '\\N'].includes(item.text) && min === 0 && max === Infinity && verbs.length === 0;
  };
  return startsLines([root]);
}
