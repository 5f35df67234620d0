import type { PatternOptions, SavedPattern } from '../../protocol/contract.js';
import type { PatternDraft } from '../../protocol/draft.js';

/** A saved pattern as a draft. Every field is set, so that none is left over from the previous draft. */
export function fieldsOf({
  pattern,
  replace = '',
  mode = 'xypcre',
  fixed,
  ignoreCase,
  unicode,
  max,
}: Omit<SavedPattern, 'name' | 'action'>): PatternDraft {
  return {
    pattern,
    replace,
    mode,
    fixed: fixed || undefined,
    ignoreCase: ignoreCase || undefined,
    unicode: unicode || undefined,
    max: max || undefined,
  };
}

/** The pattern and its options, as a call's parameters. */
export function patternParams({
  pattern,
  fixed,
  ignoreCase,
  unicode,
}: PatternDraft): PatternOptions & { pattern: string } {
  return { pattern, fixed, ignoreCase, unicode };
}
