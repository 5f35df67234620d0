import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { PromptAnswer } from '../../protocol/bridge.js';
import { invoke, useQuery } from '../bridge.js';
import { Checkbox } from '../controls.js';
import { formatDuration, oneLine } from '../format.js';
import { CureButton } from '../why/cure-button.js';

/**
 * The buttons are disabled for this long after the question appears or changes, so that a click meant for something
 * else does nothing.
 */
const ARMING_MS = 700;

/** The prompt about slow jobs. No button has the focus and no key is bound, so a stray key press cannot answer it. */
export function PromptPopup(): JSX.Element {
  const jobs = useQuery('prompt.jobs', 500) ?? [];
  const ids = jobs.map(({ id }) => id);
  const question = ids.join();
  const [fromNowOn, setFromNowOn] = useState(false);
  const [armedFor, setArmedFor] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setArmedFor(question), ARMING_MS);
    return () => clearTimeout(timer);
  }, [question]);

  const disabled = armedFor !== question || jobs.length === 0;
  const answer =
    (given: PromptAnswer, about = ids) =>
    (): void =>
      void invoke('prompt.answer', { ids: about, answer: given });
  return (
    <main class="popup" aria-labelledby="question">
      <h1 id="question" aria-live="assertive">
        {jobs.length > 1 ? `${jobs.length} patterns are still running` : 'A pattern is still running'}
      </h1>
      <ul class="card scrolls">
        {jobs.map(({ id, pattern, who, elapsedMs, isCurable, curing }) => (
          <li key={id} class="row">
            <div class="grows">
              <p>
                {formatDuration(elapsedMs)} · <strong>{oneLine(who)}</strong>
              </p>
              <p class="code muted">{oneLine(pattern)}</p>
            </div>
            {isCurable && (
              <CureButton
                label="Cure"
                curing={curing}
                disabled={disabled}
                onClick={() => void invoke('prompt.cure', id)}
              />
            )}
            <button disabled={disabled} onClick={() => void invoke('prompt.why', id)}>
              Why?
            </button>
            {jobs.length > 1 && (
              <button class="danger" disabled={disabled} onClick={answer('kill', [id])}>
                Kill
              </button>
            )}
          </li>
        ))}
      </ul>
      <div class="row end wraps">
        {jobs.some(({ isCurable, curing }) => isCurable && !curing) && (
          <span class="whole-line">
            <Checkbox
              label="Cure slow jobs from now on"
              checked={fromNowOn}
              onChange={(isOn) => void invoke('prompt.cureFromNowOn', isOn).then(() => setFromNowOn(isOn))}
            />
          </span>
        )}
        <button disabled={disabled} title="Do not ask about it again" onClick={answer('leave')}>
          Let it run
        </button>
        <button disabled={disabled} title="Ask again later" onClick={answer('wait')}>
          Keep waiting
        </button>
        <button class="danger" disabled={disabled} onClick={answer('kill')}>
          {jobs.length > 1 ? 'Kill all' : 'Kill'}
        </button>
      </div>
    </main>
  );
}
