import { useRef } from 'preact/hooks';
import type { JobRow } from '../../protocol/bridge.js';

export interface SteadyRow extends JobRow {
  /** The job has ended, and has no row of its own any more. This one stays so that those after it do not move. */
  isGone?: boolean;
}

/** How long the rows stay put after the pointer has moved over them, or a key was pressed among them. */
const HOLD_MS = 2500;

/** A new job that is running goes to the end, where it moves nothing. Other new rows wait. */
function inPlace(shown: SteadyRow[], rows: JobRow[]): SteadyRow[] {
  const fresh = new Map(rows.map((row) => [row.key, row]));
  const updated = shown.map((row) => fresh.get(row.key) ?? { ...row, isGone: true });
  for (const { key } of shown) fresh.delete(key);
  return [...updated, ...[...fresh.values()].filter(({ state }) => state === 'running')];
}

/**
 * Returns the rows to show, and a function to call when the user acts on the list. For a moment after that, rows are
 * updated where they are. So a click lands on the job that it was aimed at.
 */
export function useSteadyRows(rows: JobRow[]): { shown: SteadyRow[]; hold: () => void; release: () => void } {
  const shown = useRef<SteadyRow[]>([]);
  const heldUntil = useRef(0);
  const isHeld = performance.now() < heldUntil.current && shown.current.length > 0;
  shown.current = isHeld ? inPlace(shown.current, rows) : rows;
  return {
    shown: shown.current,
    hold: () => (heldUntil.current = performance.now() + HOLD_MS),
    release: () => (heldUntil.current = 0),
  };
}
