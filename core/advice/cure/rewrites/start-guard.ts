import { insertion, type PatternEdit } from '../../../syntax/edits.js';
import { charactersIn, ancestorsOf, type Character, type Item } from '../../../syntax/tree.js';
import { overlap } from '../alphabet.js';
import type { State } from '../automaton.js';
import { namesNewline } from '../crlf.js';
import { withoutPreamble, type Rewrite } from '../shapes.js';

/**
 * `\s+$` becomes `(?:\G|(?<!\s))\s+$`.
 *
 * Suppose that an attempt just after a `\s` can match only if the attempt at that `\s` does. The search has already
 * made that attempt, and it failed, so the lookbehind can skip this one. The exception is the position where the search
 * began, such as the end of the last match, and `\G` lets that through. PCRE2 may skip the LF of a CRLF, so after a
 * CRLF the same must hold for the attempt at the CR.
 */
export const startGuard: Rewrite = (root, outline, prover) => {
  if (root !== outline.root || outline.verbs.length > 0 || outline.called.includes(root)) return undefined;
  // Adding \G would change how a scan goes on after an empty match that \K has made.
  if (outline.items.some((item) => item.type === 'single' && item.text === '\\K')) return undefined;
  const { alphabet } = outline;
  const { automaton } = prover;
  const ways = automaton.choices.get(root)?.[0] ?? [];

  const edits = root.alternatives.flatMap((all, index): PatternEdit[] => {
    const items = withoutPreamble(all);
    const [first] = items;
    const way = ways[index] as State;
    const opening = outline.openingOf(items).letters;
    const guarded = items.flatMap(charactersIn).find((character) => {
      const letters = alphabet.lettersOf(character);
      if (character.flags !== first?.flags || !isRepeated(character) || !overlap(letters, opening))
        return false;
      const follows = (later: State): boolean =>
        prover.isCovered({ at: root, later, earlier: [automaton.start] });
      const afterOne = automaton.read(letters, way);
      const afterCrlf = automaton.read(alphabet.cr, automaton.read(letters & alphabet.lf, way));
      return (
        prover.isPossible({ at: root, later: afterOne }) &&
        follows(afterOne) &&
        (namesNewline(outline) || follows(afterCrlf))
      );
    });
    return first && guarded ? [insertion(first.start, `(?:\\G|(?<!${guarded.text}))`)] : [];
  });
  return edits.length > 0 ? { edits } : undefined;
};

function isRepeated(character: Character): boolean {
  return ancestorsOf(character).some(
    (holder: Item) => holder.type === 'repetition' && holder.max === Infinity,
  );
}
