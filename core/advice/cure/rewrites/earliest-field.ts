import { insertion } from '../../../syntax/edits.js';
import { writeQuantifier } from '../../../syntax/quantifier.js';
import { isSubset } from '../alphabet.js';
import {
  asOpenRun,
  fieldOf,
  inRow,
  isSimple,
  madeAtomic,
  pinnedToLeast,
  requantified,
  rowAfter,
} from '../shapes.js';
import type { Rewrite } from '../shapes.js';

/**
 * `.+;.+;` becomes `(?>.+?;).+;`, and `\d+\w+` becomes `\d\w+`. A field is a run such as `.+` with its separator.
 *
 * The second run is greedy, and can match everything that the first run and its separator can. So wherever the first
 * field ends, the second run reaches the same farthest position, and backtracks from there. Ending the first field at
 * its earliest separator leaves the second run the most positions to try, so no other ending is needed.
 */
export const earliestField: Rewrite = (item, outline) => {
  const first = asOpenRun(item, outline, 'greedy');
  if (!first || outline.hasVerbAround(first)) return undefined;
  const field = fieldOf(first, outline);
  const second = asOpenRun(field ? field.next : rowAfter(first)[0], outline, 'greedy');
  if (!second || ![first.letters, ...(field?.separator ?? [])].every((own) => isSubset(own, second.letters)))
    return undefined;

  const both = { start: first.start, end: second.end };
  if (outline.isPinned(both)) return undefined;
  const edits = field
    ? madeAtomic(field, requantified(first, { mode: 'lazy' }))
    : [pinnedToLeast(first, outline)];
  return { edits, changedGroups: outline.capturesCutBy(both) };
};

/**
 * `(.*?,){11}` becomes `(?>.*?,){10}(.*?,)`.
 *
 * Each iteration is a field whose run can match the separator too. As above, the last iteration can match whatever the
 * others might have matched beyond their earliest separators, and it tries the same ends in the same order.
 */
export const earliestRounds: Rewrite = (loop, outline) => {
  if (loop.type !== 'repetition' || loop.min !== loop.max || loop.min < 2 || loop.mode === 'possessive')
    return undefined;
  if (!isSimple(loop.item) || outline.isPinned(loop) || outline.hasVerbAround(loop)) return undefined;
  const [first, ...separator] = inRow([loop.item]);
  const run = asOpenRun(first, outline, 'greedy', 'lazy');
  if (run?.item.type !== 'character') return undefined;

  let round = run.item.text + writeQuantifier({ ...run, mode: 'lazy' }, run.flags);
  for (const item of separator) {
    if (item.type !== 'character' || !isSubset(outline.alphabet.lettersOf(item), run.letters))
      return undefined;
    round += item.text;
  }
  const others = `(?>${round})${writeQuantifier({ ...loop, min: loop.min - 1, max: loop.min - 1 }, loop.flags)}`;
  return {
    edits: [insertion(loop.start, others), requantified(loop, { min: 1, max: 1 })],
    changedGroups: run.mode === 'greedy' ? outline.capturesCutBy(loop) : [],
  };
};
