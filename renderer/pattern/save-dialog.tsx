import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SavedPattern } from '../../protocol/contract.js';
import { call } from '../bridge.js';
import { Dialog } from '../dialog.js';
import { ShortcutField } from '../settings/shortcut-field.js';

interface SaveDialogProps {
  patterns: SavedPattern[];
  fields: Omit<SavedPattern, 'name'>;
  usualName: string;
  /** Rename offers no shortcut. A pattern that it overwrites keeps the one that it has. */
  isOfRename?: boolean;
  onSaved?: (name: string) => void;
  onClose: () => void;
}

export function NameField({
  value,
  onChange,
}: {
  value: string;
  onChange: (name: string) => void;
}): JSX.Element {
  return (
    <label class="stacked">
      Name
      <input value={value} maxLength={100} onInput={(event) => onChange(event.currentTarget.value)} />
    </label>
  );
}

export function SaveDialog({
  patterns,
  fields,
  usualName,
  isOfRename,
  onSaved,
  onClose,
}: SaveDialogProps): JSX.Element {
  const [typedName, setTypedName] = useState(usualName);
  const [typedShortcut, setTypedShortcut] = useState<string>();
  const name = typedName.trim();
  const existing = patterns.find((saved) => saved.name === name);
  const shortcut = typedShortcut ?? existing?.shortcut ?? '';
  const save = async (): Promise<void> => {
    await call('patterns.save', { name, ...fields, shortcut: shortcut || undefined });
    onSaved?.(name);
  };
  return (
    <Dialog
      title="Save the pattern"
      confirm={existing ? 'Overwrite' : 'Save'}
      onConfirm={save}
      onClose={onClose}
    >
      <NameField value={typedName} onChange={setTypedName} />
      <p class="muted">Scripts and the command can call it by this name.</p>
      {isOfRename && (
        <p class="muted">The list's options, such as Digits and Keep extensions, are not saved.</p>
      )}
      {!isOfRename && (
        <label class="stacked">
          Shortcut that runs it on the clipboard
          <ShortcutField value={shortcut} onChange={setTypedShortcut} />
        </label>
      )}
    </Dialog>
  );
}
