import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { invoke } from '../bridge.js';
import { formatCount } from '../format.js';

interface FinishedBarProps {
  count: number;
  /** The result of a later Undo or Forget. */
  aside: string | undefined;
}

/**
 * Replaces the Apply button after a rename. Nothing here changes a file, and no button is where Apply was, so a second
 * click or Enter is harmless.
 */
export function FinishedBar({ count, aside }: FinishedBarProps): JSX.Element {
  const status = useRef<HTMLElement>(null);
  useEffect(() => status.current?.focus(), []);
  return (
    <div class="row finished">
      <strong ref={status} role="status" tabIndex={-1}>
        Renamed {formatCount(count, 'item')}.
      </strong>
      <button onClick={() => void invoke('rename.clear')}>Start a new list</button>
      <button onClick={() => void invoke('rename.goOn')}>Go on with these</button>
      <span class="muted" role="note">
        {aside}
      </span>
    </div>
  );
}
