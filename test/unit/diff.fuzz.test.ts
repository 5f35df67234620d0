import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diffOf } from '../../core/run/rewriting/unified-diff.js';
import { textOf } from '../support/arbitraries.js';

const linesOf = (text: string) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Applies a unified diff line by line, and checks its numbers and context on the way. */
function applyDiff(text: string, diff: string) {
  const old = linesOf(text);
  const result = [];
  let next = 0;
  for (const hunk of diff.split(/^(?=@@)/m).slice(1)) {
    const [header, ...body] = hunk
      .split(/(?<=\n)(?!\\)/)
      .map((line) => line.replace('\n\\ No newline at end of file\n', ''));
    const [oldStart, oldCount, newStart, newCount] = header.match(/\d+/g)!.map(Number);
    const side = (leftOut: string) => body.filter((line) => line[0] !== leftOut).map((line) => line.slice(1));
    const from = oldStart - Math.sign(oldCount);
    result.push(...old.slice(next, from));
    expect([newStart - Math.sign(newCount), newCount]).toEqual([result.length, side('-').length]);
    expect(side('+')).toEqual(old.slice(from, (next = from + oldCount)));
    result.push(...side('-'));
  }
  return [...result, ...old.slice(next)];
}

test('a diff turns the text into the edited one, whatever the edits do to line ends', () => {
  const step = fc.record({
    kept: textOf(['k', '\n', '\n'], 10),
    removed: textOf(['r', '\n'], 3),
    added: textOf(['a', '\n'], 3),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 5 }), textOf(['k', '\n'], 6), (steps, tail) => {
      let [before, after] = ['', ''];
      const edits = steps.map(({ kept, removed, added }) => {
        before += kept + removed;
        after += kept + added;
        return { start: before.length - removed.length, end: before.length, text: added };
      });
      const diff = [...diffOf('file', before + tail, edits)].join('');
      expect(applyDiff(before + tail, diff)).toEqual(linesOf(after + tail));
    }),
  );
});
