import type { PatternOptions } from '../../../protocol/contract.js';
import { XypcreError } from '../../../protocol/errors.js';
import type { Engine } from '../../pcre/engine.js';
import { withMatchLimit } from '../../pcre/lower-limit.js';
import { Scan } from '../../pcre/scan.js';

/** A subject on which the slow pattern exceeds this match limit is left out of the comparison. */
const MATCH_LIMIT = 4000;
/** The first few subjects get more, as some patterns are slow even on the shortest text that they match. */
const [FIRST_SUBJECTS, FIRST_MATCH_LIMIT] = [40, 100_000];

/** For each match, the start and end of the whole and then of each group. */
type MatchOffsets = number[][];

/** Checks on short subjects, with PCRE2, that a candidate pattern finds the same as the original. */
export class Comparison {
  /** The number of subjects in the comparison. The original pattern matches `matched` of them. */
  readonly checked: number;
  readonly matched: number;
  private readonly expected: [subject: string, found: MatchOffsets][];

  constructor(
    private readonly engine: Engine,
    pattern: string,
    private readonly options: PatternOptions,
    subjects: string[],
  ) {
    this.expected = [...new Set(subjects)].flatMap((subject, index): [string, MatchOffsets][] => {
      const found = this.search(pattern, subject, index < FIRST_SUBJECTS ? FIRST_MATCH_LIMIT : MATCH_LIMIT);
      return found ? [[subject, found]] : [];
    });
    this.checked = this.expected.length;
    this.matched = this.expected.filter(([, found]) => found.length > 0).length;
  }

  /**
   * Whether a pattern compiles and finds the same matches on every subject. `changedGroups` may capture differently.
   */
  agrees(pattern: string, changedGroups: number[]): boolean {
    const kept = (found: MatchOffsets | undefined): string | undefined =>
      found
        ?.map((offsets) => offsets.filter((_, slot) => !changedGroups.includes(slot >> 1)).join())
        .join(' ');
    return this.expected.every(
      ([subject, found]) => kept(this.search(pattern, subject, 25 * MATCH_LIMIT)) === kept(found),
    );
  }

  private search(source: string, subject: string, matchLimit: number): MatchOffsets | undefined {
    const { engine } = this;
    try {
      const pattern = engine.compile(source, this.options);
      const groups = Array.from({ length: pattern.groupCount + 1 }, (_, group) => group);
      const found: MatchOffsets = [];
      withMatchLimit(engine.binding, matchLimit, () => {
        for (const scan = new Scan(pattern, subject); scan.next();)
          found.push(groups.flatMap((group) => [scan.start(group), scan.end(group)]));
      });
      return found;
    } catch (error) {
      if (error instanceof XypcreError) return undefined;
      throw error;
    }
  }
}
