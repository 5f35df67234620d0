import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { LastRename } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';
import { Dialog } from '../dialog.js';
import { formatCount, oneLine } from '../format.js';
import type { Outcome } from './use-outcome.js';

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

interface UndoBarProps {
  last: LastRename;
  busy: boolean;
  act: (action: () => Promise<Outcome>) => Promise<void>;
}

function describe({ summary }: LastRename): string {
  if (typeof summary === 'string') return summary;
  const { time, items, folders, example } = summary;
  const names = example ? ` (${example.from} → ${example.to}${items > 1 ? ', …' : ''})` : '';
  const others = folders.length > 1 ? ` and ${formatCount(folders.length - 1, 'more folder')}` : '';
  const place = folders.length > 0 ? ` in ${folders[0]}${others}` : '';
  return oneLine(`${formatCount(items, 'item')}${names}${place}, ${MOMENT.format(new Date(time))}`, Infinity);
}

async function undo({ id }: LastRename): Promise<Outcome> {
  const { restored, problems } = await invoke('rename.undo', id);
  const next = 'Undo tries the rest again, and Forget gives up on it.';
  return {
    done: `Gave ${formatCount(restored, 'item')} the old name back.`,
    problem: problems.length > 0 ? `${problems.join(' · ')}. ${next}` : undefined,
  };
}

async function forget({ id }: LastRename): Promise<Outcome> {
  const spares = await invoke('rename.forget', id);
  return { done: 'Forgot that rename.', problem: spares.join(' · ') };
}

const QUESTIONS = {
  undo: {
    title: 'Undo an earlier rename',
    confirm: 'Undo',
    text: 'These get their old names back. They may not be the files that are listed here.',
    action: undo,
  },
  forget: {
    title: 'Forget a rename',
    confirm: 'Forget',
    text: 'These keep the names that they have now, and can no longer be given the old ones back.',
    action: forget,
  },
};

/** Names the rename that Undo would take back. Only the one that was just made here is undone without a question. */
export function UndoBar({ last, busy, act }: UndoBarProps): JSX.Element {
  const id = useId();
  // A question holds on to its rename, as the command may make a newer one while it is open.
  const [asking, setAsking] = useState<{ about: LastRename } & (typeof QUESTIONS)['undo']>();
  const text = `Last rename: ${describe(last)}`;
  const ask = (question: keyof typeof QUESTIONS): void => setAsking({ about: last, ...QUESTIONS[question] });
  return (
    <div class="row undo-bar">
      {/* On the left, as a second click on Apply must not land on them. */}
      <button
        disabled={busy}
        aria-describedby={id}
        onClick={() => (last.isOwn ? void act(() => undo(last)) : ask('undo'))}
      >
        Undo last rename
      </button>
      <button disabled={busy} aria-describedby={id} onClick={() => ask('forget')}>
        Forget…
      </button>
      <span id={id} class="muted grows" title={text}>
        {text}
      </span>
      {asking && (
        <Dialog
          title={asking.title}
          confirm={asking.confirm}
          onConfirm={() => act(() => asking.action(asking.about))}
          onClose={() => setAsking(undefined)}
        >
          <p>{describe(asking.about)}</p>
          <p>{asking.text}</p>
        </Dialog>
      )}
    </div>
  );
}
