import { insertion, type PatternEdit } from './edits.js';
import type { Token } from './token.js';

/**
 * The original xypcre ran on PCRE1, which accepts some syntax that PCRE2 refuses. These edits translate that syntax.
 * They touch nothing that PCRE2 accepts.
 */
export function originalDialectEdits(source: string, tokens: readonly Token[]): PatternEdit[] {
  return tokens.flatMap(({ fault, start, end }): PatternEdit[] => {
    if (fault === 'hyphen_after_set') return [insertion(start, '\\')];
    if (fault !== 'unknown_escape') return [];
    // Without its backslash, the letter could join the escape before it, as `F` would after `\x4`.
    const letter = source.slice(start + 1, end);
    const joins = /[A-F]/.test(letter) && /\\x[\da-fA-F]?$/.test(source.slice(Math.max(start - 3, 0), start));
    return [{ start, end, text: joins ? `\\Q${letter}\\E` : letter }];
  });
}
