import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { RenameState } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';
import { Dialog } from '../dialog.js';
import { formatCount } from '../format.js';
import { onScreen } from '../messages.js';
import type { Previewed } from './use-preview.js';

interface RenameActionsProps {
  previewed: Previewed;
  undo: RenameState['undo'];
  /** What the last action came to. */
  outcome: string;
  onOutcome: (outcome: { done?: string; problem?: string }) => void;
  onNextProblem: () => void;
}

/** The bar under the list: what the plan comes to, and the buttons that change files. */
export function RenameActions({
  previewed: { preview, isCurrent },
  undo,
  outcome,
  onOutcome,
  onNextProblem,
}: RenameActionsProps): JSX.Element {
  const [busy, setBusy] = useState(false);
  const [asking, setAsking] = useState(false);
  const { total, changing, problems } = useMemo(() => {
    const rows = preview?.rows ?? [];
    return {
      total: rows.length,
      changing: rows.filter(({ to }) => to !== undefined).length,
      problems: rows.filter(({ problem }) => problem).length,
    };
  }, [preview]);

  const act = async (action: () => Promise<Parameters<typeof onOutcome>[0]>): Promise<void> => {
    setBusy(true);
    onOutcome(await action().catch((error: unknown) => ({ problem: onScreen(error) })));
    setBusy(false);
  };
  const apply = (): Promise<void> =>
    act(async () => ({
      done: `Renamed ${formatCount(await invoke('rename.apply', preview?.plan ?? 0), 'item')}.`,
    }));
  const takeBack = (): Promise<void> =>
    act(async () => {
      const { restored, problems: left } = await invoke('rename.undo');
      return {
        done: `Gave ${formatCount(restored, 'item')} the old name back.`,
        problem: left.slice(0, 20).join(' · '),
      };
    });

  return (
    <div class="row">
      <span class="muted grows" role="status">
        {busy
          ? 'Working…'
          : outcome ||
            (total > 0 && `${changing.toLocaleString('en')} of ${formatCount(total, 'name')} would change`)}
      </span>
      {problems > 0 && (
        <button class="danger" title="Show the next one" onClick={onNextProblem}>
          {formatCount(problems, 'problem')}
        </button>
      )}
      <button
        disabled={busy || undo === 'none'}
        onClick={() => (undo === 'own' ? void takeBack() : setAsking(true))}
      >
        Undo last rename
      </button>
      <button
        class="primary"
        disabled={busy || !isCurrent || changing === 0 || problems > 0}
        onClick={() => void apply()}
      >
        Apply
      </button>
      {asking && (
        <Dialog
          title="Undo an earlier rename"
          confirm="Undo"
          onConfirm={takeBack}
          onClose={() => setAsking(false)}
        >
          <p>
            The last rename was made by the xypcre command, or before this app was started. Its files may not
            be the ones listed here.
          </p>
        </Dialog>
      )}
    </div>
  );
}
