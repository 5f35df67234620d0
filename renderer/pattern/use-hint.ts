import { useEffect, useState } from 'preact/hooks';
import type { HintsRequest } from '../../protocol/bridge.js';
import type { Hint } from '../../protocol/contract.js';
import { invoke } from '../bridge.js';

/** The first hint for a call that has been made. It holds only for that request, so a fix is never one for an older pattern. */
export function useHint(request: HintsRequest | undefined): Hint | undefined {
  const [answer, setAnswer] = useState<{ hint?: Hint; to?: HintsRequest }>({});
  useEffect(() => {
    if (!request) return undefined;
    let outdated = false;
    invoke('hints', request).then(
      ([hint]) => outdated || setAnswer({ hint, to: request }),
      () => undefined,
    );
    return () => {
      outdated = true;
    };
  }, [request]);
  return answer.to === request ? answer.hint : undefined;
}
