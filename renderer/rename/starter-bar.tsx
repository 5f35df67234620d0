import { useState } from 'preact/hooks';
import type { JSX } from 'preact';
import type { SavedPattern } from '../../protocol/contract.js';
import type { PatternDraft, RenameOptions } from '../../protocol/draft.js';
import { fieldsOf } from '../pattern/loading.js';
import { SaveDialog } from '../pattern/save-dialog.js';
import { Menu } from '../popover.js';
import { useShortcuts } from '../use-shortcuts.js';
import { RENAME_STARTERS } from './starters.js';

interface StarterBarProps {
  patterns: SavedPattern[];
  draft: PatternDraft;
  /** Whether the view is visible, and so Ctrl+S is bound. */
  shown: boolean;
  /** A saved pattern passes no options, and so leaves the current ones as they are. */
  onLoad: (draft: PatternDraft, options?: RenameOptions) => void;
}

export function StarterBar({ patterns, draft: current, shown, onLoad }: StarterBarProps): JSX.Element {
  const [isSaving, setIsSaving] = useState(false);
  const canSave = current.pattern !== '';
  useShortcuts({ s: () => setIsSaving(true) }, shown && canSave);
  const saved = patterns
    .filter(({ replace }) => replace !== undefined)
    .map((pattern) => ({ label: pattern.name, onChoose: () => onLoad(fieldsOf(pattern)) }));
  return (
    <div class="row wraps starters" role="group" aria-label="Common jobs">
      {RENAME_STARTERS.map(({ name, example, draft, options }) => (
        <button key={name} title={`Such as ${example}`} onClick={() => onLoad(fieldsOf(draft), options)}>
          {name}
        </button>
      ))}
      <Menu
        label="Saved"
        disabled={!canSave && saved.length === 0}
        sections={{
          'This one': canSave
            ? [{ label: 'Save…', detail: 'Ctrl+S', onChoose: () => setIsSaving(true) }]
            : [],
          Saved: saved,
        }}
      />
      {isSaving && (
        <SaveDialog
          patterns={patterns}
          fields={current}
          usualName=""
          isOfRename
          onClose={() => setIsSaving(false)}
        />
      )}
    </div>
  );
}
