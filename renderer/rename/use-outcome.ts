import { useRef, useState } from 'preact/hooks';
import { onScreen } from '../messages.js';

/** What the last Apply, Undo or Forget came to. */
export interface Outcome {
  done?: string;
  problem?: string;
}

interface Acting {
  outcome: Outcome;
  busy: boolean;
  /** Does nothing while another action is under way. */
  act: (action: () => Promise<Outcome>) => Promise<void>;
  clear: () => void;
}

export function useOutcome(): Acting {
  const [outcome, setOutcome] = useState<Outcome>({});
  const [busy, setBusy] = useState(false);
  // A second click can come before the buttons are drawn as disabled.
  const isActing = useRef(false);
  const act: Acting['act'] = async (action) => {
    if (isActing.current) return;
    setBusy((isActing.current = true));
    setOutcome(await action().catch((error: unknown) => ({ problem: onScreen(error) })));
    setBusy((isActing.current = false));
  };
  return { outcome, busy, act, clear: () => setOutcome({}) };
}
