import type { PatternOptions } from '../../../protocol/contract.js';
import { XypcreError } from '../../../protocol/errors.js';
import type { Engine } from '../../pcre/engine.js';
import { Scan } from '../../pcre/scan.js';
import { StepBudget } from '../../pcre/step-budget.js';

/** The step limit of each check. It takes a few hundredths of a second, so a hint never holds up a result. */
const STEPS = 20_000;

export type MatchRange = [start: number, end: number];

/**
 * Tries the patterns that a hint might offer on PCRE2. Most calls need no hint, so the engine is opened on first use.
 */
export class FixChecker {
  private engine: Engine | undefined;

  constructor(
    private readonly openEngine: () => Engine,
    private readonly options: PatternOptions,
  ) {}

  compiles(pattern: string): boolean {
    return this.attempt((engine) => engine.compile(pattern, this.options)) !== undefined;
  }

  /** Whether the pattern matches any of the subjects within the step limit. */
  finds(pattern: string, subjects: string[]): boolean {
    return this.search(pattern, subjects, 1).some((spans) => spans.length > 0);
  }

  /** The matches in each subject. Stops when the steps run out, or after `most` matches in all. */
  search(pattern: string, subjects: string[], most = Infinity): MatchRange[][] {
    const budget = new StepBudget(STEPS);
    const results: MatchRange[][] = [];
    let count = 0;
    this.attempt((engine) =>
      engine.withCallouts(
        pattern,
        this.options,
        ({ position }) => count < most && budget.allows(position),
        (compiled) => {
          for (const subject of subjects) {
            const scan = new Scan(compiled, subject);
            const spans: MatchRange[] = [];
            const end = scan.runToEnd(() => {
              spans.push([scan.start(0), scan.end(0)]);
              count++;
            });
            if (end === 'finished' || count >= most) results.push(spans);
            if (end !== 'finished') return;
          }
        },
      ),
    );
    return results;
  }

  private attempt<Result>(use: (engine: Engine) => Result): Result | undefined {
    try {
      return use((this.engine ??= this.openEngine()));
    } catch (error) {
      if (error instanceof XypcreError) return undefined;
      throw error;
    }
  }
}
