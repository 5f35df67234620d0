import { asOpenRun, fieldOf, madeAtomic, type Rewrite } from '../shapes.js';

/**
 * `<a>.*?<b>.*?</a>` becomes `<a>(?>.*?<b>).*?</a>`.
 *
 * The atomic group cuts off the paths on which the lazy run goes past a separator. PCRE2 tries those after the path
 * that stops at the separator, so they are redundant if that path matches wherever they do. The separator must be
 * inside the group, because a lazy run that is atomic by itself would match nothing.
 */
export const firstSeparator: Rewrite = (item, outline, prover) => {
  const run = asOpenRun(item, outline, 'lazy');
  const field = run && fieldOf(run, outline);
  if (!run || !field || outline.isPinned(field)) return undefined;
  const turns = prover.automaton.loopChoices.get(run) ?? [];
  const place = { at: run, given: field.separator };

  const goesPast = turns.some(
    ({ again, leave }) =>
      prover.isPossible({ ...place, later: again }) && prover.mayFail({ ...place, path: leave }),
  );
  const isSafe =
    goesPast &&
    turns.every(({ again, leave }) => prover.isCovered({ ...place, later: again, earlier: [leave] }));
  return isSafe ? { edits: madeAtomic(field) } : undefined;
};
