import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { invoke } from '../bridge.js';
import { formatCount } from '../format.js';
import type { Outcome } from './use-outcome.js';
import type { Previewed } from './use-preview.js';

interface RenameActionsProps {
  previewed: Previewed;
  isApplied: boolean;
  outcome: Outcome;
  busy: boolean;
  act: (action: () => Promise<Outcome>) => Promise<void>;
  onApplied: () => void;
  onNextProblem: () => void;
}

/** The bar under the list: what the plan comes to, and Apply. */
export function RenameActions({
  previewed: { preview, error, isAnswered },
  isApplied,
  outcome: { done },
  busy,
  act,
  onApplied,
  onNextProblem,
}: RenameActionsProps): JSX.Element {
  const { total, changing, problems } = useMemo(() => {
    const rows = preview?.rows ?? [];
    return {
      total: rows.length,
      changing: rows.filter(({ to }) => to !== undefined).length,
      problems: rows.filter(({ problem }) => problem).length,
    };
  }, [preview]);

  const apply = async (): Promise<Outcome> => {
    const count = await invoke('rename.apply', preview?.plan ?? 0);
    onApplied();
    return { done: `Renamed ${formatCount(count, 'item')}.` };
  };
  const plan = total > 0 && `${changing.toLocaleString('en')} of ${formatCount(total, 'name')} would change`;

  return (
    <div class="row">
      <span class="muted grows" role="status">
        {busy ? 'Working…' : done || plan}
      </span>
      {problems > 0 && (
        <button class="danger" title="Show the next one" onClick={onNextProblem}>
          {formatCount(problems, 'problem')}
        </button>
      )}
      <button
        class="primary"
        disabled={busy || isApplied || !isAnswered || error !== undefined || changing === 0 || problems > 0}
        onClick={() => void act(apply)}
      >
        Apply
      </button>
    </div>
  );
}
