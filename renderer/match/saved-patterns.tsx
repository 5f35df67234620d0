import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Draft } from '../../protocol/bridge.js';
import type { SavedPattern } from '../../protocol/contract.js';
import { actionOf } from '../../protocol/saved-pattern.js';
import { call } from '../bridge.js';
import { Dialog } from '../dialog.js';

interface SavedPatternsProps {
  patterns: SavedPattern[];
  draft: Draft;
  onLoad: (change: Partial<Draft>) => void;
}

type Question = 'save' | 'rename' | 'delete';

export function SavedPatterns({ patterns, draft, onLoad }: SavedPatternsProps): JSX.Element {
  const [chosenName, setChosenName] = useState('');
  const [question, setQuestion] = useState<Question>();
  const [typedName, setTypedName] = useState('');
  const named = (name: string): SavedPattern | undefined => patterns.find((saved) => saved.name === name);
  const chosen = named(chosenName);
  const name = typedName.trim();

  const load = (saved: SavedPattern | undefined): void => {
    setChosenName(saved?.name ?? '');
    if (saved)
      onLoad({
        pattern: saved.pattern,
        action: actionOf(saved),
        replace: saved.replace ?? '',
        mode: saved.mode ?? 'xypcre',
      });
  };
  const ask = (next: Question) => (): void => {
    setTypedName(chosen?.name ?? '');
    setQuestion(next);
  };
  const save = async (): Promise<void> => {
    const { pattern, action, replace, mode } = draft;
    await call('patterns.save', { name, pattern, action, ...(action === 'replace' && { replace, mode }) });
    setChosenName(name);
  };
  const rename = async (): Promise<void> => {
    await call('patterns.rename', { name: chosenName, to: name });
    setChosenName(name);
  };

  const close = (): void => setQuestion(undefined);
  const nameField = (
    <label class="stacked">
      Name
      <input value={typedName} maxLength={100} onInput={(event) => setTypedName(event.currentTarget.value)} />
    </label>
  );
  return (
    <>
      <select
        class="saved"
        aria-label="Saved patterns"
        value={chosen?.name ?? ''}
        onChange={(event) => load(named(event.currentTarget.value))}
      >
        <option value="">{patterns.length > 0 ? 'Saved patterns' : 'Nothing saved yet'}</option>
        {patterns.map((saved) => (
          <option key={saved.name} value={saved.name}>
            {saved.name}
          </option>
        ))}
      </select>
      <button disabled={draft.pattern === ''} onClick={ask('save')}>
        Save…
      </button>
      <button disabled={!chosen} onClick={ask('rename')}>
        Rename…
      </button>
      <button disabled={!chosen} onClick={ask('delete')}>
        Delete…
      </button>

      {question === 'save' && (
        <Dialog
          title="Save the pattern"
          confirm={named(name) ? 'Overwrite' : 'Save'}
          onConfirm={save}
          onClose={close}
        >
          {nameField}
          <p class="muted">Scripts can call it by this name, and the tray can run it on the clipboard.</p>
        </Dialog>
      )}
      {question === 'rename' && (
        <Dialog title="Rename the pattern" confirm="Rename" onConfirm={rename} onClose={close}>
          {nameField}
          <p class="muted">Scripts that call it by the old name will fail.</p>
        </Dialog>
      )}
      {question === 'delete' && (
        <Dialog
          title="Delete the pattern"
          confirm="Delete"
          onConfirm={() => call('patterns.delete', { name: chosenName })}
          onClose={close}
        >
          <p>Scripts that call “{chosenName}” will fail.</p>
        </Dialog>
      )}
    </>
  );
}
