import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SavedPattern } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { actionOf } from '../../protocol/saved-pattern.js';
import { call } from '../bridge.js';
import { Dialog } from '../dialog.js';
import { fieldsOf, patternParams } from '../pattern/loading.js';
import { useShortcuts } from '../use-shortcuts.js';
import { ALL_STARTERS, STARTERS } from './starters.js';
import { draftOfStarter } from './use-draft.js';

interface SavedPatternsProps {
  patterns: SavedPattern[];
  draft: Draft;
  /** Whether its key is bound. */
  shown: boolean;
  onLoad: (change: Partial<Draft>) => void;
}

type Question = 'save' | 'rename' | 'delete';

/** No saved pattern's name can hold this. */
const STARTER = '\n';

/** A draft as it would be saved. A test is saved as a match, and `pcretest` takes that by name like any other. */
function savable(draft: Draft): Omit<SavedPattern, 'name'> {
  const { action, replace, mode, max } = draft;
  return {
    ...patternParams(draft),
    action: action === 'test' ? 'match' : action,
    ...(action === 'replace' && { replace, mode, max }),
  };
}

function draftOfSaved(saved: SavedPattern): Omit<Draft, 'subject'> {
  return { ...fieldsOf(saved), action: actionOf(saved) };
}

export function SavedPatterns({ patterns, draft, shown, onLoad }: SavedPatternsProps): JSX.Element {
  const [chosenName, setChosenName] = useState('');
  const [question, setQuestion] = useState<Question>();
  const [typedName, setTypedName] = useState('');
  const named = (name: string): SavedPattern | undefined => patterns.find((saved) => saved.name === name);
  const chosen = named(chosenName);
  const name = typedName.trim();

  const isEdited =
    chosen &&
    JSON.stringify(savable({ ...draft, ...draftOfSaved(chosen) })) !== JSON.stringify(savable(draft));

  const load = (value: string): void => {
    const saved = named(value);
    const starter = ALL_STARTERS.find((candidate) => STARTER + candidate.name === value);
    setChosenName(saved?.name ?? '');
    if (saved) onLoad(draftOfSaved(saved));
    if (!starter) return;
    // A text of the user's own stays, and the starter is tried on it.
    const isOwnText = draft.subject !== '' && !ALL_STARTERS.some(({ subject }) => subject === draft.subject);
    onLoad({ ...draftOfStarter(starter), ...(isOwnText && { subject: draft.subject }) });
  };
  const ask = (next: Question) => (): void => {
    setTypedName(chosen?.name ?? '');
    setQuestion(next);
  };
  const save = async (): Promise<void> => {
    await call('patterns.save', { name, ...savable(draft) });
    setChosenName(name);
  };
  const rename = async (): Promise<void> => {
    await call('patterns.rename', { name: chosenName, to: name });
    setChosenName(name);
  };

  useShortcuts({ s: ask('save') }, shown && draft.pattern !== '');

  const close = (): void => setQuestion(undefined);
  const nameField = (
    <label class="stacked">
      Name
      <input value={typedName} maxLength={100} onInput={(event) => setTypedName(event.currentTarget.value)} />
    </label>
  );
  return (
    <>
      <span class="grows edited">{isEdited && 'Edited'}</span>
      <select
        class="saved"
        aria-label="Saved patterns"
        value={chosen?.name ?? ''}
        onChange={(event) => load(event.currentTarget.value)}
      >
        <option value="">Patterns…</option>
        {patterns.length > 0 && (
          <optgroup label="Saved">
            {patterns.map((saved) => (
              <option key={saved.name} value={saved.name}>
                {saved.name}
              </option>
            ))}
          </optgroup>
        )}
        {Object.entries(STARTERS).map(([label, starters]) => (
          <optgroup key={label} label={label}>
            {starters.map((starter) => (
              <option key={starter.name} value={STARTER + starter.name}>
                {starter.name}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
      <button disabled={draft.pattern === ''} onClick={ask('save')}>
        Save…
      </button>
      {chosen && <button onClick={ask('rename')}>Rename…</button>}
      {chosen && <button onClick={ask('delete')}>Delete…</button>}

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
