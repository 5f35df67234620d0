import { useEffect, useState } from 'preact/hooks';
import type { Why } from '../../protocol/bridge.js';
import type { Draft } from '../../protocol/draft.js';
import { XypcreError } from '../../protocol/errors.js';
import { cancellable, invoke } from '../bridge.js';
import { onScreen } from '../messages.js';

/** While no member is set, the diagnosis is still running. */
export interface WhyAnswer {
  why?: Why;
  problem?: string;
  lacksSubject?: boolean;
}

/** Diagnoses a job, by its id, or a draft. Returns `undefined` while there is nothing to ask about. */
export function useWhy(about: number | Draft | undefined): WhyAnswer | undefined {
  const [answer, setAnswer] = useState<WhyAnswer & { about?: number | Draft }>({});
  useEffect(() => {
    if (about === undefined) return undefined;
    const abort = new AbortController();
    cancellable((id) => invoke('why', { id, about }), abort.signal).then(
      (why) => setAnswer({ why, about }),
      (error: unknown) => {
        const lacksSubject = XypcreError.from(error).details.param === 'string';
        if (!abort.signal.aborted) setAnswer({ problem: onScreen(error), lacksSubject, about });
      },
    );
    return () => {
      abort.abort();
      setAnswer({});
    };
  }, [about]);
  if (about === undefined) return undefined;
  return answer.about === about ? answer : {};
}
