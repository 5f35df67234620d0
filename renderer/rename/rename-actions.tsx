import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { invoke } from '../bridge.js';
import { formatCount } from '../format.js';
import type { Outcome } from './use-outcome.js';
import type { Previewed } from './use-preview.js';

interface RenameActionsProps {
  previewed: Previewed;
  revision: number;
  outcome: Outcome;
  busy: boolean;
  act: (action: () => Promise<Outcome>) => Promise<void>;
  onNextProblem: () => void;
}

/** The bar under the list: what the plan comes to, and Apply. */
export function RenameActions({
  previewed: { preview, isCurrent },
  revision,
  outcome: { done, appliedAt = -1 },
  busy,
  act,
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

  // The pattern may match the new names too, so Apply stays off until the user changes something.
  const isApplied = revision <= appliedAt;
  const apply = async (): Promise<Outcome> => {
    const applied = await invoke('rename.apply', preview?.plan ?? 0);
    return { done: `Renamed ${formatCount(applied.count, 'item')}.`, appliedAt: applied.revision };
  };
  const isOutdated = appliedAt >= 0 && !isApplied;
  const plan = total > 0 && `${changing.toLocaleString('en')} of ${formatCount(total, 'name')} would change`;

  return (
    <div class="row">
      <span class="muted grows" role="status">
        {busy ? 'Working…' : (!isOutdated && done) || plan}
      </span>
      {problems > 0 && (
        <button class="danger" title="Show the next one" onClick={onNextProblem}>
          {formatCount(problems, 'problem')}
        </button>
      )}
      <button
        class="primary"
        disabled={busy || isApplied || !isCurrent || changing === 0 || problems > 0}
        onClick={() => void act(apply)}
      >
        Apply
      </button>
    </div>
  );
}
