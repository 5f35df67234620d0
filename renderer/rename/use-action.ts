import { useRef, useState } from 'preact/hooks';

/** Runs an Apply, Undo or Forget. It does nothing while another is under way. */
export type Act = (action: () => Promise<void>) => Promise<void>;

export function useAction(): { busy: boolean; act: Act } {
  const [busy, setBusy] = useState(false);
  // A second click can come before the buttons are drawn as disabled.
  const isActing = useRef(false);
  const act: Act = async (action) => {
    if (isActing.current) return;
    setBusy((isActing.current = true));
    await action().finally(() => setBusy((isActing.current = false)));
  };
  return { busy, act };
}
