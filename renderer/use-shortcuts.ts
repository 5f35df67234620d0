import { useEffect, useRef } from 'preact/hooks';

/** Binds keys that are pressed with Ctrl, or with Command on a Mac. */
export function useShortcuts(actions: Partial<Record<string, () => void>>, enabled = true): void {
  const latest = useRef(actions);
  latest.current = actions;
  useEffect(() => {
    if (!enabled) return undefined;
    const onKeyDown = (event: KeyboardEvent): void => {
      const action =
        (event.ctrlKey || event.metaKey) &&
        !event.altKey &&
        !event.defaultPrevented &&
        latest.current[event.key.toLowerCase()];
      if (!action) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [enabled]);
}
