import type { JSX } from 'preact';
import { acceleratorOf } from './accelerator.js';

interface ShortcutFieldProps {
  id?: string;
  value: string;
  onChange: (shortcut: string) => void;
}

/** Records the keys that are pressed in it. Backspace clears it. */
export function ShortcutField({ onChange, ...props }: ShortcutFieldProps): JSX.Element {
  const record = (event: KeyboardEvent): void => {
    const accelerator = event.key === 'Backspace' || event.key === 'Delete' ? '' : acceleratorOf(event);
    if (accelerator === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    onChange(accelerator);
  };
  return <input {...props} readOnly placeholder="Press the keys, or leave empty" onKeyDown={record} />;
}
