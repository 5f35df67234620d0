import { isSubset } from '../alphabet.js';
import { asOpenRun, fixedStart, inRow, requantified, type Rewrite } from '../shapes.js';

/**
 * `([^#]*\n)*#` becomes `([^#]*\n)?#`.
 *
 * An iteration is a greedy run between two fixed-length texts, both of which the run could match too. So one iteration
 * matches whatever two do, and it tries its longest matches first. A further iteration could only end where the rest of
 * the pattern has already failed. An iteration must not be empty, or a last empty one would clear its groups.
 */
export const needlessRounds: Rewrite = (loop, outline) => {
  if (loop.type !== 'repetition' || loop.mode === 'possessive' || loop.max <= Math.max(loop.min, 1))
    return undefined;
  if (outline.isPinned(loop) || outline.hasVerbAround(loop)) return undefined;
  const row = inRow([loop.item]);
  const head = fixedStart(row, outline);
  const run = asOpenRun(row[head.items.length], outline, 'greedy');
  const tail = fixedStart(row.slice(head.items.length + 1), outline);
  if (!run || head.items.length + 1 + tail.items.length < row.length || outline.openingOf(row).mayBeEmpty)
    return undefined;

  const takesAll = [...head.letters, ...tail.letters].every((letters) => isSubset(letters, run.letters));
  return takesAll ? { edits: [requantified(loop, { max: Math.max(loop.min, 1) })] } : undefined;
};
