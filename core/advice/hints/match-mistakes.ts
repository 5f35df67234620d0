import type { Hint } from '../../../protocol/contract.js';
import type { HintContext } from '../../../protocol/hint-context.js';
import { applyEdits, insertion } from '../../syntax/edits.js';
import { itemsIn, parseTree, type Group, type Item, type Repetition } from '../../syntax/tree.js';
import type { MatchRange, FixChecker } from './fix-checker.js';
import { optionName } from './proposal.js';
import { isAsciiBound } from './subject-mistakes.js';

/** Hints for a pattern that has matched, but probably not as it was meant to. */

const TRIED_SUBJECTS = 20;
const TRIED_LENGTH = 2000;

export function emptyPatternHint({ pattern, replacement }: HintContext): Hint | undefined {
  if (pattern !== '' || !replacement?.replace || replacement.max === 1) return undefined;
  const message =
    'An empty pattern matches between all characters, and at both ends. Use ^ for the start, or $ for the end.';
  return { kind: 'empty_pattern', message };
}

/** `.*` matches a whole name, and then also the empty text after it, so the replacement appears twice. */
export function emptyEndHint(
  { pattern, fixed, replacement }: HintContext,
  all: string[],
  checker: FixChecker,
): Hint | undefined {
  if (!replacement || replacement.max === 1 || fixed || !/[*?]|\{0/.test(pattern)) return undefined;
  const { replace, mode } = replacement;
  const hasOwnText =
    (mode === 'literal' ? replace : replace.replace(/[$\\]\d+|\$\{\w+\}|\\[ULEul]/g, '')) !== '';
  const { root } = parseTree(pattern);
  if (!hasOwnText || !mayBeEmptyAfterText(root)) return undefined;

  const subjects = all.slice(0, TRIED_SUBJECTS).map((subject) => subject.slice(0, TRIED_LENGTH));
  const found = checker.search(pattern, subjects);
  const isEmpty = ([start, end]: MatchRange): boolean => start === end;
  const isTrailing = (span: MatchRange, index: number, spans: MatchRange[]): boolean =>
    isEmpty(span) && spans[index - 1]?.[1] === span[0];
  // If the pattern also has empty matches in the middle of the text, they are taken to be intended.
  const isOnlyAtEnds = found.every((spans, own) =>
    spans.every((span) => !isEmpty(span) || /^[\r\n]?$/.test(subjects[own]?.charAt(span[0]) ?? '')),
  );
  if (!isOnlyAtEnds || !found.some((spans) => spans.some(isTrailing))) return undefined;

  const { advice, fixes } = againstEmptyEnd(pattern, root);
  const nonEmpty = (results: MatchRange[][]): string =>
    JSON.stringify(results.map((spans) => spans.filter((span) => !isEmpty(span))));
  const fix = fixes.find((own) => {
    const results = checker.search(own, subjects);
    return nonEmpty(results) === nonEmpty(found) && !results.some((spans) => spans.some(isTrailing));
  });
  const message = `The pattern also matches the empty end of the text, so the replacement is put in twice. ${advice}`;
  return { kind: 'empty_end', message, ...(fix !== undefined && { fix }) };
}

/**
 * Advice and fixes for a second, empty match. `\s*$` must still match where no space ends the text, so it gets a
 * lookbehind.
 */
function againstEmptyEnd(pattern: string, root: Group): { advice: string; fixes: string[] } {
  const stars = itemsIn(root).filter(
    (item): item is Repetition => item.type === 'repetition' && pattern[item.quantifier.start] === '*',
  );
  const repeated = stars[0]?.item;
  if (pattern.endsWith('$') && repeated?.type === 'character' && repeated.text !== '.') {
    const fix = applyEdits(pattern, [insertion(repeated.start, `(?<!${repeated.text})`)]);
    return { advice: 'A lookbehind keeps it from matching again there.', fixes: [fix] };
  }
  const withPlus = stars
    .slice(-3)
    .map(({ quantifier: { start } }) => applyEdits(pattern, [{ start, end: start + 1, text: '+' }]));
  return { advice: 'Start it with ^, or write .+ for .* in it.', fixes: [...withPlus, `^${pattern}`] };
}

function mayBeEmptyAfterText(item: Item): boolean {
  if (item.type === 'character') return false;
  if (item.type === 'single') return item.text !== '^' && item.text !== '\\A';
  if (item.type === 'repetition') return item.min === 0 || mayBeEmptyAfterText(item.item);
  return item.kind.startsWith('look') || item.alternatives.some((items) => items.every(mayBeEmptyAfterText));
}

/** Without `(*UCP)`, `\w+` stops inside `crème`, and `\W` matches its accented letter. */
export function splitWordHint(context: HintContext, all: string[], checker: FixChecker): Hint | undefined {
  if (!isAsciiBound(context)) return undefined;
  const { pattern } = context;
  const lines =
    /[$^]|\\[AzZ]/.test(pattern.replaceAll('[^', '[')) && !pattern.includes('(?m')
      ? all
      : all.flatMap(linesBeyondAscii);
  const subjects = lines
    .filter((line) => line.length <= TRIED_LENGTH && /[^\0-\x7f\P{L}]/u.test(line))
    .slice(0, TRIED_SUBJECTS);
  if (subjects.length === 0) return undefined;

  // Only Latin words count. In a script without spaces, such as Chinese, stopping at its letters may be intended.
  const cutsWord = (subject: string, at: number): boolean =>
    at > 0 && /^(?![\0-\x7f]{2})\p{sc=Latin}{2}$/u.test(subject.slice(at - 1, at + 1));
  const takesLetter = (subject: string, [start, end]: MatchRange): boolean =>
    /\\W|\[\^[^\]]*\\w/.test(pattern) && /[^\0-\x7f\P{L}]/u.test(subject.slice(start, end));
  const fix = `(*UCP)${pattern}`;
  const fixed = checker.search(fix, subjects);
  const isMistake = (span: MatchRange, index: number): boolean => {
    const subject = subjects[index] ?? '';
    const isGoneWithFix =
      fixed[index]?.every(([start, end]) => start !== span[0] || end !== span[1]) ?? false;
    return isGoneWithFix && (takesLetter(subject, span) || span.some((at) => cutsWord(subject, at)));
  };
  if (!checker.search(pattern, subjects).some((spans, index) => spans.some((span) => isMistake(span, index))))
    return undefined;
  const message = `\\w and \\b know only ASCII letters, so a match starts or stops inside a word. Use ${optionName('unicode', context)}.`;
  return { kind: 'unicode', message, fix };
}

function linesBeyondAscii(subject: string): string[] {
  return /[^\0-\x7f]/.test(subject) ? subject.split(/\r\n?|\n/) : [];
}
