import { expect, test } from 'vitest';
import { isEverydayKey } from '../../main/desktop/settings/everyday-keys.js';
import { ALL_STARTERS } from '../../renderer/match/starters.js';
import { hasFlag, toggleFlag } from '../../renderer/pattern/inline-flags.js';
import { acceleratorOf } from '../../renderer/settings/accelerator.js';
import { callOn, engines } from '../support/engines.js';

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

test.for(ALL_STARTERS)(
  'the starter "$name" gives its result on its sample',
  ({ action, subject, pattern, replace, mode, result }) => {
    const params = action === 'replace' ? { replace, mode } : { format: 'list' };
    for (const engine of Object.values(engines))
      expect(callOn(engine, `pcre${action}`, { string: subject, pattern, ...params })).toEqual(result);
  },
);

test('a global shortcut may not be a key that every program needs', () => {
  expect(
    ['Ctrl+C', 'CmdOrCtrl+v', 'Shift+Control+Z', 'Alt+F4', 'A', 'Shift+Insert'].filter(
      (keys) => !isEverydayKey(keys),
    ),
  ).toEqual([]);
  expect(['Ctrl+Alt+R', 'F9', 'Super+R', 'Ctrl+Shift+R'].filter(isEverydayKey)).toEqual(
    process.platform === 'darwin' ? ['Super+R'] : [],
  );
});
