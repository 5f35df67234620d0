import type { Explanation, PatternOptions, PatternPart } from '../../../protocol/contract.js';
import { NEVER_CLOSED, parsePattern, type ParseOptions } from '../../syntax/parse.js';
import type { Token } from '../../syntax/token.js';
import { caseNote, character } from '../../syntax/wording.js';

/**
 * Says in plain words what each part of a pattern does. `error` is PCRE2's error: `null` if the pattern compiles, and
 * `undefined` if that is not known yet.
 */
export function describeParts(
  source: string,
  options: PatternOptions & ParseOptions,
  error: Explanation['error'] | undefined,
): PatternPart[] {
  if (options.fixed)
    return source
      ? [textPart(source, { start: 0, depth: 0, flags: options.ignoreCase ? 'i' : '' }, source.length)]
      : [];
  const { tokens } = parsePattern(source, options);
  const parts = partsOf(
    source,
    options.dialect === 'original' ? tokens.map((token) => asPcre1Reads(source, token)) : tokens,
  );
  if (error) markError(parts, error);
  return error === null ? parts.map(withoutFalseError) : parts;
}

/** PCRE1, the original xypcre's engine, reads these two mistakes as plain characters. */
function asPcre1Reads(source: string, token: Token): Token {
  const { fault, end, flags } = token;
  if (fault !== 'unknown_escape' && fault !== 'hyphen_after_set') return token;
  return { ...token, ...character('escape', source.charCodeAt(end - 1), { flags }) };
}

/** For a pattern that compiles: a part that our parser marked as an error is really syntax that it does not know. */
function withoutFalseError(part: PatternPart): PatternPart {
  if (part.kind !== 'error') return part;
  return { ...part, kind: 'escape', text: 'syntax that PCRE2 takes, and that xypcre cannot explain' };
}

/** Shows PCRE2's error on the part at its offset, unless our parser has already marked an error. */
function markError(parts: PatternPart[], { message, offset }: NonNullable<Explanation['error']>): void {
  const isUnclosed =
    message.includes('missing closing parenthesis') && parts.some(({ text }) => text.endsWith(NEVER_CLOSED));
  if (isUnclosed || parts.some(({ kind }) => kind === 'error')) return;
  // PCRE2's offset is the start of a bad lookbehind. For other errors it is inside or just after the bad item.
  const at = message.includes('lookbehind') ? offset : Math.max(offset - 1, 0);
  const part = parts.findLast(({ start }) => start <= at);
  if (part) Object.assign(part, { kind: 'error', text: inPlainWords(message) });
}

function inPlainWords(message: string): string {
  return message
    .replace(/ at offset \d+/, '')
    .replace(' (PCRE2_DUPNAMES not set)', '; (?J) at the start allows that');
}

/** The character itself if it can be seen, so `!` for `\x21`. */
function endOfRange(source: string, { start, end, code }: Token): string {
  const typed = code === undefined || code > 0x10ffff ? '' : String.fromCodePoint(code);
  return /^[^\p{C}\p{Z}\p{M}]$/u.test(typed) ? typed : source.slice(start, end);
}

function textPart(
  source: string,
  { start, depth, flags }: Pick<Token, 'start' | 'depth' | 'flags'>,
  end: number,
): PatternPart {
  const plain = source.slice(start, end);
  return { start, end, kind: 'literal', depth, text: `the text “${plain}”${caseNote(plain, flags)}` };
}

/**
 * Merges tokens into the parts that a reader sees: a range such as `a-z`, or a run of plain characters, is one part.
 */
function partsOf(source: string, tokens: readonly Token[]): PatternPart[] {
  const repeated = new Set(tokens.map(({ repeat }) => repeat?.itemStart));
  const isPlain = (token?: Token): boolean => token?.kind === 'literal' && !repeated.has(token.start);
  const parts: PatternPart[] = [];
  let inClass = false;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    const { start, end, kind, depth, text, group } = token;
    const [next, afterNext] = [tokens[index + 1], tokens[index + 2]];
    if (kind === 'class-open' || kind === 'class-close') inClass = kind === 'class-open';

    if (next?.kind === 'range' && afterNext) {
      const [low, high] = [token, afterNext].map((own) => endOfRange(source, own));
      parts.push({ start, end: afterNext.end, kind: 'range', depth, text: `“${low}” through “${high}”` });
      index += 2;
    } else if (!inClass && isPlain(token) && isPlain(next)) {
      while (isPlain(tokens[index + 1])) index++;
      parts.push(textPart(source, token, tokens[index]?.end ?? end));
    } else {
      parts.push({ start, end, kind, depth, text, ...(kind === 'capture' && { group }) });
    }
  }
  return parts;
}
