import { inRow, requantified, type Rewrite } from '../shapes.js';

/**
 * `((ab)+)+` becomes `((ab)+)`.
 *
 * Another iteration of the outer loop does what more iterations of the inner one do. A greedy inner loop has tried
 * those already. A lazy one would try them next, in the same order, provided that leaving both loops is tried first.
 * That is so if the outer loop is lazy too, or if an empty iteration ends it.
 */
export const nestedLoops: Rewrite = (outer, outline) => {
  if (outer.type !== 'repetition' || outer.mode === 'possessive' || outer.max < 2 || outer.min > 1)
    return undefined;
  const [inner, ...more] = inRow([outer.item]);
  if (
    inner?.type !== 'repetition' ||
    more.length > 0 ||
    inner.max !== Infinity ||
    inner.mode === 'possessive'
  )
    return undefined;
  if (outline.openingOf([inner.item]).mayBeEmpty || outline.isPinned(outer) || outline.hasVerbAround(outer))
    return undefined;
  if (inner.mode === 'lazy' && inner.min > (outer.mode === 'lazy' ? 1 : 0)) return undefined;

  const keepsGroups = inner.mode === 'greedy' && inner.min > 0;
  return {
    edits: [requantified(outer, { max: 1 })],
    changedGroups: keepsGroups ? [] : outline.capturesCutBy(outer),
  };
};
