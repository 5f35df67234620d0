/** Whether a global shortcut, in Electron's notation, is one that other programs need, such as Ctrl+C. */
export function isEverydayKey(shortcut: string): boolean {
  const keys = shortcut
    .toLowerCase()
    .split('+')
    .map((key) => key.trim());
  const key = keys.pop() ?? '';
  const modifiers = keys
    .map((name) => (/^(?:ctrl|control|cmd|command|cmdorctrl|commandorcontrol)$/.test(name) ? 'ctrl' : name))
    .sort()
    .join('+');
  const usesCommandKey = process.platform === 'darwin' && /^(?:super|meta)$/.test(modifiers);
  if (modifiers === 'ctrl' || usesCommandKey)
    return /^(?:[acfnopqrstvwxyz0-9]|left|right|up|down|home|end|tab|insert|backspace|delete)$/.test(key);
  if (modifiers === 'ctrl+shift') return /^(?:[cvz]|left|right|home|end|tab)$/.test(key);
  if (modifiers === 'alt') return /^(?:f4|tab|left|right)$/.test(key);
  return (
    (modifiers === '' || modifiers === 'shift') && !/^(?:f\d+|media\w+|volume\w+|printscreen)$/.test(key)
  );
}
