import type { PatternOptions } from '../../../protocol/contract.js';
import { XypcreError } from '../../../protocol/errors.js';
import type { Engine } from '../../pcre/engine.js';
import { Scan } from '../../pcre/scan.js';
import { StepBudget } from '../../pcre/step-budget.js';

/** For each question. It is a few hundredths of a second, so that a hint never holds up a result. */
const STEPS = 20_000;

export type MatchRange = [start: number, end: number];

/** Asks PCRE2 about the patterns that a hint might offer. Most calls have none, so the engine is opened late. */
export class FixChecker {
  private engine: Engine | undefined;

  constructor(
    private readonly openEngine: () => Engine,
    private readonly options: PatternOptions,
  ) {}

  compiles(pattern: string): boolean {
    return this.attempt((engine) => engine.compile(pattern, this.options)) !== undefined;
  }

  /** Whether a match is found in any of the subjects, within the steps that there are. */
  finds(pattern: string, subjects: string[]): boolean {
    return this.search(pattern, subjects, 1).some((spans) => spans.length > 0);
  }

  /** The matches in each subject, for as many subjects as there are steps for. It stops at the `most`-th match. */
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
