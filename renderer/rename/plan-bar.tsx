import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Checkbox } from '../controls.js';
import { formatCount } from '../format.js';
import type { Previewed } from './use-preview.js';

interface PlanBarProps {
  previewed: Previewed;
  /** Paths have been given, but the options filter all of them out. */
  isAllLeftOut: boolean;
  /** The result of the last Apply, Undo or Forget. */
  done: string | undefined;
  busy: boolean;
  onlyChanges: boolean;
  onOnlyChanges: (onlyChanges: boolean) => void;
  onApply: () => void;
  onNext: (note: 'problem' | 'warning') => void;
}

/** The bar under the list, with the counts of the preview and the Apply button. */
export function PlanBar({
  previewed,
  isAllLeftOut,
  done,
  busy,
  onlyChanges,
  onOnlyChanges,
  onApply,
  onNext,
}: PlanBarProps): JSX.Element {
  const { total = 0, changing = 0, problems = 0, warnings = 0 } = previewed.preview ?? {};
  const counts =
    total > 0 && `${changing.toLocaleString('en')} of ${formatCount(total, 'name')} would change`;
  const plan = isAllLeftOut ? 'Nothing to list. For what a folder holds, tick “Inside folders too”.' : counts;
  const status = useRef<HTMLElement>(null);
  // The button that had the focus may have disappeared when its action finished.
  useEffect(() => {
    if (!busy && document.activeElement === document.body) status.current?.focus();
  }, [busy]);
  return (
    <div class="row">
      <span class="muted grows">
        <span ref={status} role="status" tabIndex={-1}>
          {busy ? 'Working…' : done || plan}
        </span>{' '}
        {!busy && done && plan}
      </span>
      {(onlyChanges || (changing > 0 && changing < total)) && (
        <Checkbox label="Show only those" checked={onlyChanges} onChange={onOnlyChanges} />
      )}
      {warnings > 0 && (
        <button class="hint" title="Show the next one" onClick={() => onNext('warning')}>
          {formatCount(warnings, 'warning')}
        </button>
      )}
      {problems > 0 && (
        <button class="danger" title="Show the next one" onClick={() => onNext('problem')}>
          {formatCount(problems, 'problem')}
        </button>
      )}
      <button
        class="primary"
        disabled={
          busy || !previewed.isAnswered || previewed.error !== undefined || changing === 0 || problems > 0
        }
        onClick={onApply}
      >
        Apply
      </button>
    </div>
  );
}
