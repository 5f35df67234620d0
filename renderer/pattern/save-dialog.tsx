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
  /** Whether to offer a shortcut. Without the field, a pattern that is overwritten keeps the one that it has. */
  offersShortcut?: boolean;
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
  offersShortcut,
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
      {offersShortcut && (
        <label class="stacked">
          Shortcut that runs it on the clipboard
          <ShortcutField value={shortcut} onChange={setTypedShortcut} />
        </label>
      )}
    </Dialog>
  );
}
