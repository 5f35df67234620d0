import type { JSX } from 'preact';
import type { JobRow } from '../../protocol/bridge.js';

const PROGRESS = { trying: 'Curing…', failed: 'No cure keeps its result' };

interface CureButtonProps {
  label: string;
  curing: JobRow['curing'];
  disabled?: boolean;
  onClick: () => void;
}

/** Offers to finish a running job with a cure, and then says how that stands. */
export function CureButton({ label, curing, ...props }: CureButtonProps): JSX.Element {
  if (curing)
    return (
      <span class="muted" role="status">
        {PROGRESS[curing]}
      </span>
    );
  return (
    <button {...props} title="Finish the job with a quicker pattern that gives the same result">
      {label}
    </button>
  );
}
