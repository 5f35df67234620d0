import { asOpenRun, fieldOf, madeAtomic, type Rewrite } from '../shapes.js';

/**
 * `<a>.*?<b>.*?</a>` becomes `<a>(?>.*?<b>).*?</a>`.
 *
 * The atomic group lacks the ways that go past a place where the separator matches. They come after the way that
 * ends there, so they can go if that way succeeds wherever they do. The separator is inside the group, because a lazy
 * run that is atomic by itself would take nothing.
 */
export const firstSeparator: Rewrite = (item, outline, prover) => {
  const run = asOpenRun(item, outline, 'lazy');
  const field = run && fieldOf(run, outline);
  if (!run || !field || outline.isPinned(field)) return undefined;
  const turns = prover.automaton.turns.get(run) ?? [];
  const place = { at: run, given: field.separator };

  const goesPast = turns.some(
    ({ again, leave }) =>
      prover.isPossible({ ...place, later: again }) && prover.mayFail({ ...place, way: leave }),
  );
  const isSafe =
    goesPast &&
    turns.every(({ again, leave }) => prover.isCovered({ ...place, later: again, earlier: [leave] }));
  return isSafe ? { edits: madeAtomic(field) } : undefined;
};
