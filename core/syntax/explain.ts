import type { Explanation, PatternOptions, PatternPart } from '../../protocol/contract.js';
import { patternHints } from './hints.js';
import { parsePattern } from './parse.js';
import type { Token } from './token.js';

/** Says in plain words what each part of a pattern does, and what was probably meant by a slip. */
export function explain(source: string, options: PatternOptions = {}): Explanation {
  if (options.fixed) return { parts: source ? [textPart(source, 0, source.length, 0)] : [], hints: [] };
  return { parts: partsOf(source, parsePattern(source).tokens), hints: patternHints(source, options) };
}

function textPart(source: string, start: number, end: number, depth: number): PatternPart {
  return { start, end, kind: 'literal', depth, text: `the text “${source.slice(start, end)}”` };
}

/** Tokens are too fine for a reader: a range, or a run of plain characters, becomes one part. */
export function partsOf(source: string, tokens: readonly Token[]): PatternPart[] {
  const repeated = new Set(tokens.map(({ repeat }) => repeat?.itemStart));
  const isPlain = (token?: Token): boolean => token?.kind === 'literal' && !repeated.has(token.start);
  const parts: PatternPart[] = [];
  let inClass = false;
  for (let index = 0; index < tokens.length; index++) {
    const { start, end, kind, depth, text, group } = tokens[index] as Token;
    const [next, afterNext] = [tokens[index + 1], tokens[index + 2]];
    if (kind === 'class-open' || kind === 'class-close') inClass = kind === 'class-open';

    if (next?.kind === 'range' && afterNext) {
      const [low, high] = [source.slice(start, end), source.slice(afterNext.start, afterNext.end)];
      parts.push({ start, end: afterNext.end, kind: 'range', depth, text: `“${low}” through “${high}”` });
      index += 2;
    } else if (!inClass && isPlain(tokens[index]) && isPlain(next)) {
      while (isPlain(tokens[index + 1])) index++;
      parts.push(textPart(source, start, tokens[index]?.end ?? end, depth));
    } else {
      parts.push({ start, end, kind, depth, text, ...(kind === 'capture' && { group }) });
    }
  }
  return parts;
}
