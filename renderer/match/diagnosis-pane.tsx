import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { differences, type DiffPiece } from '../../core/text/differences.js';
import type { OpenedJob } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';
import { ConfirmingButton } from '../controls.js';
import { formatCount } from '../format.js';
import { JobLine } from './job-line.js';
import type { DiagnosisAnswer } from './use-diagnosis.js';

const TITLES = {
  none: 'No cause found',
  backtracking: 'Too much backtracking',
  rescanning: 'The same text is read again and again',
  memory: 'Not enough memory',
};

/** One of the two patterns, with its differences from the other marked. */
function marked(stretches: DiffPiece[], side: keyof DiffPiece): ComponentChildren {
  const Mark = side === 'from' ? 'del' : 'ins';
  return stretches.map((stretch) =>
    stretch.from === stretch.to ? stretch[side] : stretch[side] && <Mark>{stretch[side]}</Mark>,
  );
}

function Difference({ from, to }: DiffPiece): JSX.Element {
  const stretches = differences(from, to);
  return (
    <dl class="suggestion">
      <dt>Yours</dt>
      <dd class="code">{marked(stretches, 'from')}</dd>
      <dt>Quicker</dt>
      <dd class="code">{marked(stretches, 'to')}</dd>
    </dl>
  );
}

interface DiagnosisPaneProps {
  answer: DiagnosisAnswer;
  pattern: string;
  /** The job that the question was about, if it was about one. */
  job: OpenedJob | undefined;
  onApply: (pattern: string) => void;
  onClose: () => void;
}

export function DiagnosisPane({
  answer: { diagnosis, problem },
  pattern,
  job,
  onApply,
  onClose,
}: DiagnosisPaneProps): JSX.Element {
  const { suggestion = null, checked = 0, matched = 0, at = null } = diagnosis ?? {};
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => body.current?.focus(), []);
  return (
    <section class="card pane" aria-label="Diagnosis">
      <header class="row wraps">
        <h2 class="grows">Why is it slow?</h2>
        <button onClick={onClose}>Search anyway</button>
      </header>
      <div ref={body} class="diagnosis scrolls" tabIndex={0}>
        {job && <JobLine job={job} />}
        {!diagnosis && (
          <p class={problem ? 'problem' : 'muted'}>{problem ?? 'Measuring the pattern on this subject…'}</p>
        )}
        <h3 aria-live="polite">{diagnosis && TITLES[diagnosis.cause]}</h3>
        {diagnosis && (
          <p>
            {diagnosis.message}{' '}
            {at !== null && <span class="muted">The part to blame, and the place, are marked.</span>}
          </p>
        )}
        {suggestion !== null && (
          <>
            <Difference from={pattern} to={suggestion} />
            <div class="row wraps">
              <ConfirmingButton
                class="primary"
                label="Copy pattern"
                action={() => invoke('clipboard.write', suggestion)}
              />
              <button onClick={() => onApply(suggestion)}>Try it here</button>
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
