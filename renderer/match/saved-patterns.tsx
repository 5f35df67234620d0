import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SavedPattern } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { actionOf } from '../../protocol/saved-pattern.js';
import { call } from '../bridge.js';
import { Dialog } from '../dialog.js';
import { fieldsOf, patternParams } from '../pattern/loading.js';
import { Menu, type MenuItem } from '../popover.js';
import { useShortcuts } from '../use-shortcuts.js';
import { ALL_STARTERS, STARTERS, type Starter } from './starters.js';
import { draftOfStarter } from './use-draft.js';

interface SavedPatternsProps {
  patterns: SavedPattern[];
  draft: Draft;
  /** The name of the saved pattern that is open, or the empty string. */
  chosenName: string;
  onChosen: (name: string) => void;
  /** Whether the view is visible, and so Ctrl+S is bound. */
  shown: boolean;
  onLoad: (change: Partial<Draft>) => void;
}

type Question = 'save' | 'rename' | 'delete';

/** A draft as it would be saved. */
function savable(draft: Draft): Omit<SavedPattern, 'name'> {
  const { action, replace, mode, max } = draft;
  return {
    ...patternParams(draft),
    action,
    ...(action === 'replace' && { replace, mode, max }),
  };
}

function draftOfSaved(saved: SavedPattern): Omit<Draft, 'subject'> {
  return { ...fieldsOf(saved), action: actionOf(saved) };
}

export function SavedPatterns({
  patterns,
  draft,
  chosenName,
  onChosen,
  shown,
  onLoad,
}: SavedPatternsProps): JSX.Element {
  const [question, setQuestion] = useState<Question>();
  const [typedName, setTypedName] = useState('');
  const named = (name: string): SavedPattern | undefined => patterns.find((saved) => saved.name === name);
  const chosen = named(chosenName);
  const name = typedName.trim();

  const isEdited =
    chosen &&
    JSON.stringify(savable({ ...draft, ...draftOfSaved(chosen) })) !== JSON.stringify(savable(draft));

  const savedItem = (saved: SavedPattern): MenuItem => ({
    label: saved.name,
    onChoose() {
      onChosen(saved.name);
      onLoad(draftOfSaved(saved));
    },
  });
  const starterItem = (starter: Starter): MenuItem => ({
    label: starter.name,
    onChoose() {
      // Keep a subject that the user has entered, and try the starter on that.
      const isOwnText =
        draft.subject !== '' && !ALL_STARTERS.some(({ subject }) => subject === draft.subject);
      onChosen('');
      onLoad({ ...draftOfStarter(starter), ...(isOwnText && { subject: draft.subject }) });
    },
  });
  const ask = (next: Question) => (): void => {
    setTypedName(chosen?.name ?? '');
    setQuestion(next);
  };
  const save = async (): Promise<void> => {
    await call('patterns.save', { name, ...savable(draft) });
    onChosen(name);
  };
  const rename = async (): Promise<void> => {
    await call('patterns.rename', { name: chosenName, to: name });
    onChosen(name);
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
      <span class="grows chosen">
        {chosen?.name} {isEdited && <span class="edited">Edited</span>}
      </span>
      <Menu
        label="Patterns"
        sections={{
          'This one': chosen
            ? [
                { label: 'Rename…', onChoose: ask('rename') },
                { label: 'Delete…', onChoose: ask('delete') },
              ]
            : [],
          Saved: patterns.map(savedItem),
          ...Object.fromEntries(
            Object.entries(STARTERS).map(([heading, starters]) => [heading, starters.map(starterItem)]),
          ),
        }}
      />
      <button disabled={draft.pattern === ''} onClick={ask('save')}>
        Save…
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
