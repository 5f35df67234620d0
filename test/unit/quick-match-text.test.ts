import { expect, test } from 'vitest';
import { hasFlag, toggleFlag } from '../../renderer/pattern/inline-flags.js';
import { acceleratorOf } from '../../renderer/settings/accelerator.js';

test.for([
  ['a', 'i', '(?i)a'],
  ['(?i)a', 'i', 'a'],
  ['(*LF)(?i-s)a', 's', '(*LF)(?is)a'],
  ['(?i:a)b', 'm', '(?m)(?i:a)b'],
  ['(*COMMIT)a', 'x', '(?x)(*COMMIT)a'],
  ['(?i)a', 'UCP', '(*UCP)(?i)a'],
  ['(*LF)(*UCP)a', 'UCP', '(*LF)a'],
])('in %s, toggling %s gives %s', ([pattern, flag, toggled]) => {
  expect(toggleFlag(pattern, flag)).toBe(toggled);
  expect(hasFlag(toggled, flag)).toBe(!hasFlag(pattern, flag));
});

test.for([
  [{ key: 'r', code: 'KeyP', ctrlKey: true, altKey: true }, 'Ctrl+Alt+R'],
  [{ key: '!', code: 'Digit1', metaKey: true, shiftKey: true }, 'Shift+Super+1'],
  [{ key: 'F9', code: 'F9' }, 'F9'],
  [{ key: 'A', code: 'KeyA', shiftKey: true }, undefined],
  [{ key: 'Tab', code: 'Tab', ctrlKey: true }, undefined],
])('the keys %j are the shortcut %s', ([keys, accelerator]) => {
  expect(acceleratorOf(keys)).toBe(accelerator);
});
