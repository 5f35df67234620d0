import type { PatternOptions } from '../../../protocol/contract.js';
import { XypcreError } from '../../../protocol/errors.js';
import type { Engine } from '../../pcre/engine.js';
import { Scan } from '../../pcre/scan.js';

/** A subject on which the slow pattern needs more than this is left out. */
const MATCH_LIMIT = 4000;

/** For each match, the start and end of the whole and then of each group. */
type MatchOffsets = number[][];

/** Has PCRE2 compare other patterns with one pattern, on short subjects. */
export class Comparison {
  /** On how many subjects the patterns are compared, and how many of those the first one matches. */
  readonly checked: number;
  readonly matched: number;
  private readonly expected: [subject: string, found: MatchOffsets][];

  constructor(
    private readonly engine: Engine,
    pattern: string,
    private readonly options: PatternOptions,
    subjects: string[],
  ) {
    this.expected = [...new Set(subjects)].flatMap((subject): [string, MatchOffsets][] => {
      const found = this.search(pattern, subject, MATCH_LIMIT);
      return found ? [[subject, found]] : [];
    });
    this.checked = this.expected.length;
    this.matched = this.expected.filter(([, found]) => found.length > 0).length;
  }

  /** Whether a pattern is valid, and finds the same on every subject, but for what these groups capture. */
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
    engine.binding.capMatchLimit(matchLimit);
    try {
      const pattern = engine.compile(source, this.options);
      const groups = Array.from({ length: pattern.groupCount + 1 }, (_, group) => group);
      const found: MatchOffsets = [];
      for (const scan = new Scan(pattern, subject); scan.next();) {
        found.push(groups.flatMap((group) => [scan.start(group), scan.end(group)]));
      }
      return found;
    } catch (error) {
      if (error instanceof XypcreError) return undefined;
      throw error;
    } finally {
      engine.binding.capMatchLimit(undefined);
    }
  }
}
