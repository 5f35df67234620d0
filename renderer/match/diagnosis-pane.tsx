import type { JSX } from 'preact';
import { formatCount } from '../format.js';
import type { Answer } from './use-diagnosis.js';

const TITLES = {
  none: 'No cause found',
  backtracking: 'Too much backtracking',
  rescanning: 'The same text is read again and again',
  memory: 'Not enough memory',
};

interface DiagnosisPaneProps {
  answer: Answer;
  onApply: (pattern: string) => void;
  onClose: () => void;
}

export function DiagnosisPane({
  answer: { diagnosis, problem },
  onApply,
  onClose,
}: DiagnosisPaneProps): JSX.Element {
  const { suggestion = null, checked = 0, matched = 0, at = null } = diagnosis ?? {};
  return (
    <section class="card pane" aria-label="Diagnosis">
      <header class="row">
        <h2 class="grows">Why is it slow?</h2>
        <button onClick={onClose}>Search anyway</button>
      </header>
      <div class="diagnosis scrolls" tabIndex={0} aria-live="polite">
        {!diagnosis && (
          <p class={problem ? 'problem' : 'muted'}>{problem ?? 'Measuring the pattern on this subject…'}</p>
        )}
        {diagnosis && <h3>{TITLES[diagnosis.cause]}</h3>}
        {diagnosis && (
          <p>
            {diagnosis.message}{' '}
            {at !== null && <span class="muted">The part to blame, and the place, are marked.</span>}
          </p>
        )}
        {suggestion !== null && (
          <>
            <div class="row suggestion">
              <code class="grows">{suggestion}</code>
              <button class="primary" onClick={() => onApply(suggestion)}>
                Apply
              </button>
            </div>
            <p class="muted">
              It has the same matches as yours, and finished on this subject. PCRE2 compared the two on{' '}
              {formatCount(checked, 'short text')}, of which {matched} match.
            </p>
          </>
        )}
      </div>
    </section>
  );
}
