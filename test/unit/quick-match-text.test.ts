import { expect, test } from 'vitest';
import { describeParts } from '../../core/advice/explanation/parts.js';
import { ALL_STARTERS } from '../../core/text/starters.js';
import { isEverydayKey } from '../../main/desktop/settings/everyday-keys.js';
import { rowsOf } from '../../renderer/match/explanation-rows.js';
import { tableOfGroups } from '../../renderer/match/spreadsheet.js';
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

test.for([
  ['=1+1', "'=1+1"],
  [' @name', "' @name"],
  ['-rf', "'-rf"],
  ['+1 555', "'+1 555"],
  ['-1.5', '-1.5'],
  ['a=b', 'a=b'],
  ['=a\tb', `"'=a\tb"`],
  ['"a"\r\n', '"""a""\r\n"'],
])('the group %j is the cell %j, and an unset group an empty one', ([text, cell]) => {
  const locations = { count: 1, names: ['first', null], offsets: [0, text.length, 0, text.length, -1, -1] };
  expect(tableOfGroups(text, locations)).toBe(`first\tGroup 2\n${cell}\t\n`);
});

test('the explanation has one row for an item with its quantifier, and none for a closing bracket', () => {
  const pattern = '(\\d{4}|a\\.b)+?[xy]*';
  const rows = rowsOf(pattern, describeParts(pattern, { version: '10.42' }));
  expect(rows.map(({ label }) => label)).toEqual(['(…)+?', '\\d{4}', '|', 'a\\.b', '[…]*', 'x', 'y']);
  expect(rows[0]).toMatchObject({
    start: 0,
    end: 14,
    text: expect.stringContaining('once or more, as few as'),
  });
});
