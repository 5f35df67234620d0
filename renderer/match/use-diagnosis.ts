import { useEffect, useState } from 'preact/hooks';
import type { Diagnosis } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { call } from '../bridge.js';
import { onScreen } from '../messages.js';
import { patternParams } from '../pattern/loading.js';

/** The answer to "Why?". While neither member is set, the diagnosis is still running. */
export interface DiagnosisAnswer {
  diagnosis?: Diagnosis;
  problem?: string;
}

/**
 * Returns the answer, and a function that asks for one or dismisses it. An answer is dropped when the pattern or the
 * subject changes.
 */
export function useDiagnosis(
  draft: Draft,
): [DiagnosisAnswer | undefined, (about: Draft | undefined) => void] {
  const [asked, ask] = useState<Draft>();
  const [answer, setAnswer] = useState<DiagnosisAnswer & { about?: Draft }>({});
  const holds =
    asked?.subject === draft.subject &&
    JSON.stringify(patternParams(asked)) === JSON.stringify(patternParams(draft));

  useEffect(() => {
    if (!holds) return undefined;
    const abort = new AbortController();
    call('diagnose', { ...patternParams(asked), string: asked.subject, timeoutMs: 0 }, abort.signal).then(
      (diagnosis) => setAnswer({ diagnosis, about: asked }),
      (error: unknown) => abort.signal.aborted || setAnswer({ problem: onScreen(error), about: asked }),
    );
    return () => abort.abort();
  }, [asked, holds]);
  return [holds ? (answer.about === asked ? answer : {}) : undefined, ask];
}
