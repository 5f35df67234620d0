import fc from 'fast-check';
import { expect, test } from 'vitest';
import { differences } from '../../core/text/differences.js';

test.for([
  ['IMG_1 old 2.jpg', 'Rome_1 old 3.jpg', '[IMG>Rome]_1 old [2>3].jpg'],
  ['colour.txt', 'color.txt', 'colo[u>]r.txt'],
  ['(\\s)+$', '(?<!\\s)(\\s)+$', '[>(?<!\\s)](\\s)+$'],
  ['😀a', '😁a', '[😀>😁]a'],
])('%s to %s is marked only where it changes', ([before, after, marked]) => {
  const shown = differences(before, after).map(({ from, to }) => (from === to ? from : `[${from}>${to}]`));
  expect(shown.join('')).toBe(marked);
});

test('the stretches add up to both texts', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab1 .\\é😀') });
  fc.assert(
    fc.property(text, text, (before, after) => {
      const stretches = differences(before, after);
      expect([stretches.map(({ from }) => from).join(''), stretches.map(({ to }) => to).join('')]).toEqual([
        before,
        after,
      ]);
    }),
    { seed: 1 },
  );
});
