import type { ComponentChildren, JSX } from 'preact';
import type { Hint } from '../../protocol/contract.js';
import type { PatternDraft } from '../../protocol/draft.js';
import { oneLine } from '../format.js';

/** Hints of these kinds fix the replacement. All others fix the pattern. */
const OF_THE_REPLACEMENT = ['replacement', 'backslash', 'field'];

interface AdviceProps {
  problem: string;
  hint: Hint | undefined;
  onFix: (change: Partial<PatternDraft>) => void;
  /** Further notes. */
  children?: ComponentChildren;
}

/** The line under the fields: what is wrong, and what was probably meant. */
export function Advice({ problem, hint, onFix, children }: AdviceProps): JSX.Element {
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
            <button
              onClick={() =>
                onFix(OF_THE_REPLACEMENT.includes(hint.kind) ? { replace: fix } : { pattern: fix })
              }
            >
              Use <code>{oneLine(fix, 40)}</code>
            </button>
          )}
          {hint.kind === 'mode' && <button onClick={() => onFix({ mode: 'extended' })}>Use it</button>}
        </p>
      )}
      {children}
    </div>
  );
}
