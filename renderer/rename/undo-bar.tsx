import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { LastRename } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';
import { Dialog } from '../dialog.js';
import { formatCount, oneLine } from '../format.js';
import type { Act } from './use-action.js';

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

interface UndoBarProps {
  last: LastRename;
  busy: boolean;
  /** The last undo could not finish. Only then is there a reason to give up on a rename. */
  hasFailed: boolean;
  act: Act;
}

function describe({ summary }: LastRename): string {
  if (typeof summary === 'string') return summary;
  const {
    time,
    items,
    folders,
    examples: [example],
  } = summary;
  const names = example ? ` (${example.from} → ${example.to}${items > 1 ? ', …' : ''})` : '';
  const others = folders.length > 1 ? ` and ${formatCount(folders.length - 1, 'more folder')}` : '';
  const place = folders.length > 0 ? ` in ${folders[0]}${others}` : '';
  return oneLine(`${formatCount(items, 'item')}${names}${place}, ${MOMENT.format(new Date(time))}`, Infinity);
}

const QUESTIONS = {
  undo: {
    title: 'Undo an earlier rename',
    confirm: 'Undo',
    text: 'These get their old names back. They may not be the files that are listed here.',
    channel: 'rename.undo',
  },
  forget: {
    title: 'Forget a rename',
    confirm: 'Forget',
    text: 'These keep the names that they have now, and can no longer be given the old ones back.',
    channel: 'rename.forget',
  },
} as const;

/**
 * Shows the rename that Undo would take back. Undo asks first, unless that is the rename that was just made in this
 * view.
 */
export function UndoBar({ last, busy, hasFailed, act }: UndoBarProps): JSX.Element {
  const id = useId();
  // The dialog remembers which rename it is about, because the command may make a newer one while it is open.
  const [asking, setAsking] = useState<{ about: LastRename } & (typeof QUESTIONS)[keyof typeof QUESTIONS]>();
  const text = `Last rename: ${describe(last)}`;
  const ask = (question: keyof typeof QUESTIONS): void => setAsking({ about: last, ...QUESTIONS[question] });
  return (
    <div class="row undo-bar">
      {/* The buttons are on the left, so that a second click on Apply cannot land on them. */}
      <button
        disabled={busy}
        aria-describedby={id}
        onClick={() => (last.isOwn ? void act(() => invoke('rename.undo', last.id)) : ask('undo'))}
      >
        Undo last rename
      </button>
      {(last.isBlocked || typeof last.summary === 'string' || hasFailed) && (
        <button disabled={busy} aria-describedby={id} onClick={() => ask('forget')}>
          Forget…
        </button>
      )}
      <span id={id} class="muted grows" title={text}>
        {text}
      </span>
      {asking && (
        <Dialog
          title={asking.title}
          confirm={asking.confirm}
          onConfirm={() => act(() => invoke(asking.channel, asking.about.id))}
          onClose={() => setAsking(undefined)}
        >
          <p>{describe(asking.about)}</p>
          <p>{asking.text}</p>
        </Dialog>
      )}
    </div>
  );
}
