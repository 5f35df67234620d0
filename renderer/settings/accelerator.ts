type Keys = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'altKey' | 'shiftKey' | 'metaKey'>;

/** A key press in Electron's notation, or `undefined` if it cannot be a global shortcut. */
export function acceleratorOf({ key, code, ctrlKey, altKey, shiftKey, metaKey }: Keys): string | undefined {
  // Use the letter of the keyboard layout if it is Latin, and otherwise the physical key.
  const name = /^[a-z0-9]$/i.test(key)
    ? key.toUpperCase()
    : /^(?:Key|Digit|Arrow)(\w+)$|^(F\d+|Space)$/.exec(code)?.slice(1).join('');
  if (!name || !(ctrlKey || altKey || metaKey || /^F\d/.test(name))) return undefined;
  return [ctrlKey && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', metaKey && 'Super', name]
    .filter(Boolean)
    .join('+');
}
