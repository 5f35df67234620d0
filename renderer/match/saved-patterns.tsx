import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ALL_STARTERS, STARTERS, type Starter } from '../../core/text/starters.js';
import type { SavedPattern } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { actionOf } from '../../protocol/saved-pattern.js';
import { call } from '../bridge.js';
import { Dialog } from '../dialog.js';
import { fieldsOf, patternParams } from '../pattern/loading.js';
import { NameField, SaveDialog } from '../pattern/save-dialog.js';
import { Menu, type MenuItem } from '../popover.js';
import { useShortcuts } from '../use-shortcuts.js';
import { draftOfStarter } from './use-draft.js';

interface SavedPatternsProps {
  patterns: SavedPattern[];
  draft: Draft;
  /** Whether the view is visible, and so Ctrl+S is bound. */
  shown: boolean;
  onChange: (change: Partial<Draft>) => void;
}

type Question = 'save' | 'rename' | 'delete';

/** A draft as it would be saved. A capture is saved as a match; `pcrecapture` can use any saved pattern. */
function savable(draft: Draft): Omit<SavedPattern, 'name'> {
  const { action, replace, mode, max } = draft;
  return {
    ...patternParams(draft),
    action: action === 'capture' ? 'match' : action,
    ...(action === 'replace' && { replace, mode, max }),
  };
}

function draftOfSaved(saved: SavedPattern): Omit<Draft, 'subject'> {
  return { ...fieldsOf(saved), action: actionOf(saved), index: undefined, savedName: saved.name };
}

/** The saved pattern that a draft was loaded from, and whether the draft has been edited since. */
export function originOf(
  draft: Draft,
  patterns: SavedPattern[],
): { name: string; isEdited: boolean } | undefined {
  const saved = patterns.find(({ name }) => name === draft.savedName);
  const isEdited =
    saved && JSON.stringify(savable({ ...draft, ...draftOfSaved(saved) })) !== JSON.stringify(savable(draft));
  return saved && { name: saved.name, isEdited: isEdited === true };
}

export function SavedPatterns({ patterns, draft, shown, onChange }: SavedPatternsProps): JSX.Element {
  const [question, setQuestion] = useState<Question>();
  const [newName, setNewName] = useState('');
  const origin = originOf(draft, patterns);
  const name = origin?.name ?? '';

  const savedItem = (saved: SavedPattern): MenuItem => ({
    label: saved.name,
    detail: saved.shortcut,
    onChoose: () => onChange(draftOfSaved(saved)),
  });
  const starterItem = (starter: Starter): MenuItem => ({
    label: starter.name,
    onChoose() {
      // Keep a subject that the user has entered, and try the starter on that.
      const isOwnText =
        draft.subject !== '' && !ALL_STARTERS.some(({ subject }) => subject === draft.subject);
      onChange({ ...draftOfStarter(starter), ...(isOwnText && { subject: draft.subject }) });
    },
  });
  const ask = (next: Question) => (): void => {
    setNewName(name);
    setQuestion(next);
  };
  const rename = async (): Promise<void> => {
    const renamed = await call('patterns.rename', { name, to: newName.trim() });
    onChange({ savedName: renamed.name });
  };
  const close = (): void => setQuestion(undefined);
  useShortcuts({ s: ask('save') }, shown && draft.pattern !== '');

  return (
    <>
      <Menu
        label="Patterns"
        sections={{
          'This one': [
            ...(draft.pattern === '' ? [] : [{ label: 'Save…', detail: 'Ctrl+S', onChoose: ask('save') }]),
            ...(origin
              ? [
                  { label: 'Rename…', onChoose: ask('rename') },
                  { label: 'Delete…', onChoose: ask('delete') },
                ]
              : []),
          ],
          Saved: patterns.map(savedItem),
          ...Object.fromEntries(
            Object.entries(STARTERS).map(([heading, starters]) => [heading, starters.map(starterItem)]),
          ),
        }}
      />
      <span class="grows chosen" title={name}>
        {name} {origin?.isEdited && <span class="edited">Edited</span>}
      </span>
      {question === 'save' && (
        <SaveDialog
          patterns={patterns}
          fields={savable(draft)}
          usualName={name}
          onSaved={(savedName) => onChange({ savedName })}
          onClose={close}
        />
      )}
      {question === 'rename' && (
        <Dialog title="Rename the pattern" confirm="Rename" onConfirm={rename} onClose={close}>
          <NameField value={newName} onChange={setNewName} />
          <p class="muted">Scripts that call it by the old name will fail.</p>
        </Dialog>
      )}
      {question === 'delete' && (
        <Dialog
          title="Delete the pattern"
          confirm="Delete"
          onConfirm={() => call('patterns.delete', { name })}
          onClose={close}
        >
          <p>Scripts that call “{name}” will fail.</p>
        </Dialog>
      )}
    </>
  );
}
