import { useEffect, useState } from 'preact/hooks';
import type { AskedJob, Why } from '../../protocol/bridge.js';
import type { Draft } from '../../protocol/draft.js';
import { XypcreError } from '../../protocol/errors.js';
import { invoke } from '../bridge.js';
import { onScreen } from '../messages.js';

/** While no member is set, the diagnosis is still running. */
export interface WhyAnswer {
  why?: Why;
  problem?: string;
  lacksSubject?: boolean;
}

/** Diagnoses a job or a draft, anew for each new object. Returns `undefined` while there is nothing to ask about. */
export function useWhy(about: AskedJob | Draft | undefined): WhyAnswer | undefined {
  const [answer, setAnswer] = useState<WhyAnswer & { about?: AskedJob | Draft }>({});
  useEffect(() => {
    if (about === undefined) return undefined;
    let isOutdated = false;
    const failure = (error: unknown): WhyAnswer => ({
      problem: onScreen(error),
      lacksSubject: XypcreError.from(error).details.param === 'string',
    });
    void invoke('why', about)
      .then((why) => ({ why }), failure)
      .then((given) => isOutdated || setAnswer({ ...given, about }));
    return () => {
      isOutdated = true;
      setAnswer({});
    };
  }, [about]);
  if (about === undefined) return undefined;
  return answer.about === about ? answer : {};
}
