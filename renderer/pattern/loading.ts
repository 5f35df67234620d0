import type { PatternOptions, SavedPattern } from '../../protocol/contract.js';
import type { PatternDraft } from '../../protocol/draft.js';

/** Every field, so that nothing of the pattern before it is left. */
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

/** The pattern and how it is read, as a call's parameters. */
export function patternParams({
  pattern,
  fixed,
  ignoreCase,
  unicode,
}: PatternDraft): PatternOptions & { pattern: string } {
  return { pattern, fixed, ignoreCase, unicode };
}
