import type { PatternEdit } from '../syntax/edits.js';
import type { ParseOptions } from '../syntax/parse.js';
import { isBefore } from '../syntax/version.js';

/**
 * Avoids a bug of PCRE2 that gives wrong matches, by editing the pattern into one that means the same.
 * `docs/functions.md` lists the bugs that are left.
 */
export interface Workaround {
  /** The first version that may have the bug, and the first that is known not to. */
  since?: string;
  until?: string;
  /** Returns no edits if the pattern cannot trigger the bug. */
  edit: (source: string, parseOptions: ParseOptions) => PatternEdit[];
}

/** The edits of all workarounds that this version of PCRE2 needs, sorted by position. */
export function workaroundEdits(
  workarounds: Workaround[],
  source: string,
  parseOptions: ParseOptions & { version: string },
): PatternEdit[] {
  const { version } = parseOptions;
  return workarounds
    .filter(
      ({ since, until }) => !(since && isBefore(version, since)) && (!until || isBefore(version, until)),
    )
    .flatMap(({ edit }) => edit(source, parseOptions))
    .sort((a, b) => a.start - b.start || a.end - b.end || rankOf(a) - rankOf(b));
}

/** A setting such as `(*NO_JIT)` must stand before anything else that is inserted at the start. */
function rankOf({ text }: PatternEdit): number {
  return text.startsWith('(*') ? 0 : 1;
}
