import type { Hint } from '../../../protocol/contract.js';
import type { HintContext } from '../../../protocol/hint-context.js';
import { applyEdits, type PatternEdit } from '../../syntax/edits.js';
import { parsePattern, withFlags } from '../../syntax/parse.js';
import { charactersIn, ancestorsOf, parseTree, type Item } from '../../syntax/tree.js';
import type { FixChecker } from './fix-checker.js';
import { optionName, type Proposal } from './proposal.js';

/** For a valid pattern that found nothing: features of the subjects that may be the reason, such as CRLF or accents. */
export function subjectProposals(context: HintContext, subjects: string[]): Proposal[] {
  const { pattern, fixed, isTest } = context;
  const holds = (sign: RegExp): boolean => subjects.some((subject) => sign.test(subject));
  return [
    decomposed(context, subjects),
    ...(fixed
      ? []
      : [
          pattern.includes('\\n') && holds(/\r\n/) ? lineEnd(pattern) : undefined,
          /.\\r\\n|\\r\\n./.test(pattern) && holds(/(?<!\r)\n/) ? loneLineFeed(pattern) : undefined,
          ...(hasLines(subjects) && !isTest ? acrossLines(context) : []),
          holds(/[^\0-\x7f]/) ? beyondAscii(context) : undefined,
        ]),
  ].filter((proposal) => proposal !== undefined);
}

export function hasLines(subjects: string[]): boolean {
  return subjects.some((subject) => /[\r\n][^\r\n]|\n\r?\n/.test(subject));
}

/**
 * Whether an item is in a lookbehind. That must have a fixed length, so no fix may change the length of such an item.
 */
function isBehind(item: Item): boolean {
  return ancestorsOf(item).some((holder) => holder.type === 'group' && holder.kind === 'lookbehind');
}

function lineEnd(pattern: string): Proposal | undefined {
  const feeds = charactersIn(parseTree(pattern).root).filter(
    (item) => item.text === '\\n' && !isBehind(item),
  );
  if (feeds.length === 0 || pattern.includes('\\r')) return undefined;
  return {
    kind: 'line_end',
    message: 'The lines of this text end in CRLF, and \\n is only the LF. Use \\R, which is any line end.',
    fixes: [
      applyEdits(
        pattern,
        feeds.map(({ start, end }) => ({ start, end, text: '\\R' })),
      ),
    ],
  };
}

function loneLineFeed(pattern: string): Proposal {
  const characters = charactersIn(parseTree(pattern).root).filter((item) => !isBehind(item));
  const edits = characters.flatMap(({ text, start, end }, index) => {
    const next = characters[index + 1];
    return text === '\\r' && next?.text === '\\n' && next.start === end
      ? { start, end: next.end, text: '\\R' }
      : [];
  });
  return {
    kind: 'line_end',
    message: 'The lines of this text end in LF alone, with no \\r. Use \\R, which is any line end.',
    fixes: [applyEdits(pattern, edits)],
  };
}

function acrossLines({ pattern, surface }: HintContext): Proposal[] {
  const { tokens } = parsePattern(pattern);
  const has = (kind: string, written: RegExp, flag: string): boolean =>
    tokens.some(
      (token) =>
        token.kind === kind &&
        written.test(pattern.slice(token.start, token.end)) &&
        !token.flags.includes(flag),
    );
  const [hasAnchor, hasDot] = [has('anchor', /^[$^]$/, 'm'), has('set', /^\.$/, 's')];
  const byLine = surface === 'app' ? '' : ', and --lines searches each line by itself';
  const anchors = {
    kind: 'multiline',
    message: `^ and $ are the ends of the whole text. With (?m) they are those of each line${byLine}.`,
    fixes: [withFlags(pattern, 'm')],
  };
  const dots = {
    kind: 'dotall',
    message: 'A dot matches no newline. With (?s) it does.',
    fixes: [withFlags(pattern, 's')],
  };
  return [...(hasAnchor ? [anchors] : []), ...(hasDot ? [dots] : [])];
}

export function isAsciiBound({ pattern, unicode, fixed, isTest }: HintContext): boolean {
  return (
    !fixed &&
    !isTest &&
    !unicode &&
    !pattern.includes('(*UCP)') &&
    /\\[wb]|\[:\^?(?:al|word|upper|lower)/i.test(pattern)
  );
}

function beyondAscii(context: HintContext): Proposal | undefined {
  if (!isAsciiBound(context)) return undefined;
  const message = `\\w, \\b and POSIX sets know only ASCII letters, and this text has others. Use ${optionName('unicode', context)}.`;
  return { kind: 'unicode', message, fixes: [`(*UCP)${context.pattern}`] };
}

function decomposed({ pattern, fixed }: HintContext, subjects: string[]): Proposal | undefined {
  const split = (text: string): string => text.normalize('NFD');
  const isSplitInSubject = (letter: string): boolean =>
    letter > '\x7f' &&
    letter !== split(letter) &&
    subjects.some((subject) => subject.includes(split(letter)));
  const letter = [...new Set(pattern)].find(isSplitInSubject);
  if (letter === undefined) return undefined;

  // A decomposed letter is two characters, so under a quantifier or in a class it must become a group.
  const edits = (fixed ? [] : charactersIn(parseTree(pattern).root)).flatMap(
    ({ start, end, text, code, parent }): PatternEdit[] => {
      const letters = [...new Set(text)].filter((own) => own !== split(own));
      if (letters.length === 0 || /^\[\^|[^\0-\x7f]-[^\]]|[^[]-[^\0-\x7f]/.test(text)) return [];
      const ways = [...letters.map(split), ...(code === undefined ? [text] : [])];
      return [
        {
          start,
          end,
          text: ways.length > 1 || parent?.type === 'repetition' ? `(?:${ways.join('|')})` : ways.join(''),
        },
      ];
    },
  );
  return {
    kind: 'decomposed',
    message: `The text is decomposed: its “${letter}” is a plain letter followed by an accent, and the pattern's is one character.`,
    fixes: [fixed ? split(pattern) : applyEdits(pattern, edits)],
  };
}

/** Suggests `--lines`. No flag makes `\A` or `\z` match at each line, but searching line by line does. */
export function byLineHint(
  { pattern, fixed, surface, isTest }: HintContext,
  subjects: string[],
  checker: FixChecker,
): Hint | undefined {
  if (fixed || isTest || surface === 'app' || !/\\[AzZ]/.test(pattern)) return undefined;
  const lines = subjects.flatMap((subject) => subject.split(/\r?\n/)).filter((line) => line !== '');
  if (lines.length <= subjects.length || !checker.finds(pattern, lines)) return undefined;
  return {
    kind: 'lines',
    message: 'The whole text is one subject. With --lines, each line is searched by itself.',
  };
}
