import { insertion } from '../../../syntax/edits.js';
import { writeQuantifier } from '../../../syntax/quantifier.js';
import { isSubset } from '../alphabet.js';
import { asOpenRun, requantified, rowAfter, type Rewrite } from '../shapes.js';

/**
 * `\d*\.?\d+$` becomes `\d*(?:\.\d+|\d)$`.
 *
 * Without the separator the two runs are neighbours, and the first can match all that the second can. So a path on which
 * the second then takes more than its minimum ends where an earlier one did, on which the first took those characters.
 */
export const optionalSeparator: Rewrite = (item, outline) => {
  const first = asOpenRun(item, outline, 'greedy');
  const [separator, next] = first ? rowAfter(first) : [];
  const second = asOpenRun(next, outline, 'greedy');
  if (!first || separator?.type !== 'repetition' || second?.item.type !== 'character') return undefined;
  const isOptional = separator.min === 0 && separator.max === 1 && separator.mode === 'greedy';
  const canBeGrouped = separator.parent === second.parent && separator.flags === second.flags;
  if (!isOptional || !canBeGrouped || !isSubset(second.letters, first.letters)) return undefined;
  if (outline.isPinned({ start: first.start, end: second.end }) || outline.hasVerbAround(first))
    return undefined;

  const least =
    second.min === 0 ? '' : second.item.text + writeQuantifier({ ...second, max: second.min }, second.flags);
  return {
    edits: [
      insertion(separator.start, '(?:'),
      requantified(separator, { min: 1 }),
      insertion(second.end, `|${least})`),
    ],
  };
};
