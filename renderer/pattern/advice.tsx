import type { JSX } from 'preact';
import { replacementHint } from '../../core/syntax/call-hints.js';
import { patternHints } from '../../core/syntax/hints.js';
import type { Hint } from '../../protocol/contract.js';
import type { PatternDraft } from '../../protocol/draft.js';
import { oneLine } from '../format.js';

/** The slips that show without a subject. */
export function hintsFor(draft: PatternDraft, replaces: boolean): Hint[] {
  const inReplacement = replaces ? replacementHint(draft) : undefined;
  return [...patternHints(draft.pattern, draft), ...(inReplacement ? [inReplacement] : [])];
}

interface AdviceProps {
  problem: string;
  hint: Hint | undefined;
  onFix: (change: Partial<PatternDraft>) => void;
}

/** The line under the fields: what is wrong, and what was probably meant. */
export function Advice({ problem, hint, onFix }: AdviceProps): JSX.Element {
  const fix = hint?.fix;
  return (
    <div class="advice">
      <p class="problem" role="alert">
        {problem}
      </p>
      {hint && (
        <p class="hint" role="note">
          {hint.message}{' '}
          {fix !== undefined && (
            <button onClick={() => onFix(hint.kind === 'replacement' ? { replace: fix } : { pattern: fix })}>
              Use <code>{oneLine(fix, 40)}</code>
            </button>
          )}
        </p>
      )}
    </div>
  );
}
