import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { invoke } from '../bridge.js';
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
  const [hasFocus, setHasFocus] = useState(false);
  useLayoutEffect(() => {
    if (!hasFocus) return undefined;
    void invoke('shortcut.record', true);
    const stopListening = window.xypcre.listen(
      (event) => event.type === 'shortcut' && onChange(event.shortcut),
    );
    return () => {
      stopListening();
      void invoke('shortcut.record', false);
    };
  }, [hasFocus]);
  return (
    <input
      {...props}
      readOnly
      placeholder="Press the keys, or leave empty"
      onKeyDown={record}
      onFocus={() => setHasFocus(true)}
      onBlur={() => setHasFocus(false)}
    />
  );
}
