import type { Diagnosis } from '../../../protocol/contract.js';
import { onInterpreter } from '../../pcre/jit-bugs.js';
import { candidatesFor } from '../cure/candidates.js';
import { Comparison } from '../cure/comparison.js';
import { endingGuard } from '../cure/rewrites/ending-guard.js';
import { attemptGuards, stepGuards } from '../cure/rewrites/failure-guards.js';
import { Rewriting } from '../cure/rewriting.js';
import { subjectsFrom } from '../cure/trial-subjects.js';
import type { Finding } from './find-trouble.js';
import { probe, type SlowSearch } from './probe.js';
import { shortenedSubjects } from './shorten.js';
import type { Trials } from './trial.js';

export type Suggestion = Pick<Diagnosis, 'checked' | 'matched' | 'changedGroups'> & {
  suggestion: string;
  /** It finishes a job on this subject, but is no pattern to recommend. */
  isLastResort: boolean;
};

/** With fewer matching subjects than this, the comparison proves too little, and nothing is suggested. */
const MIN_MATCHED = 5;
const MAX_TRIALS = 2;
/**
 * The time that a candidate gets for the whole subject: about twice what an efficient search takes on the wasm engine.
 */
const trialMs = ({ length }: string): number => 500 + length / 5000;
const lastResortMs = (subject: string): number => 3 * trialMs(subject);

/**
 * Finds the least changed pattern that has the same matches, no longer shows the trouble, and finishes on the whole
 * subject.
 */
export async function suggest(
  slow: SlowSearch,
  finding: Finding,
  trials: Trials,
): Promise<Suggestion | undefined> {
  const { engine, pattern, options, subject } = slow;
  const original = Rewriting.of(engine, pattern, options);
  if (!original) return undefined;
  const subjects = [...subjectsFrom(original.outline), ...shortenedSubjects(subject, finding.trouble)];
  const comparison = new Comparison(engine, pattern, options, subjects);
  const { checked, matched } = comparison;
  if (matched < MIN_MATCHED) return undefined;

  const search = new CandidateSearch(slow, finding, trials, comparison);
  const best = await search.best(original);
  const found = best ?? (slow.forJob && (await search.lastResort()));
  if (!found) return undefined;
  const { source: suggestion, changedGroups } = found;
  return { suggestion, checked, matched, changedGroups, isLastResort: !best };
}

class CandidateSearch {
  /** The candidates that have agreed with the pattern, and that still show trouble or did not finish. */
  private readonly rejected: Rewriting[] = [];
  /** A candidate would have been the suggestion, but for a group that the job reads. */
  private isBarredByGroups = false;

  constructor(
    private readonly slow: SlowSearch,
    private readonly finding: Finding,
    private readonly trials: Trials,
    private readonly comparison: Comparison,
  ) {}

  async best(original: Rewriting): Promise<Rewriting | undefined> {
    const { slow } = this;
    const { trouble, shownBy } = this.finding;
    let trialsLeft = MAX_TRIALS;
    const passesTrial = async (candidate: Rewriting): Promise<boolean> =>
      trialsLeft-- > 0 && (await this.finishes(candidate, trialMs(slow.subject)));

    /** The fallback: a candidate that no longer backtracks, although it still rescans the text from each position. */
    let secondBest: Rewriting | undefined;
    for (const candidate of candidatesFor(original, trouble.cause, slow.subject.length)) {
      if (!this.agrees(candidate)) continue;
      const seen = probe({ ...slow, pattern: candidate.source, subject: shownBy.subject }, shownBy.limits);
      const isSecondBest = seen.trouble?.cause === 'rescanning' && trouble.cause === 'backtracking';
      if (this.changesGroupRead(candidate)) {
        if (!seen.trouble || isSecondBest) this.isBarredByGroups = true;
        continue;
      }
      const hasSeenAll = seen.finished && shownBy.subject === slow.subject && !shownBy.limits.from;
      if (!seen.trouble && (hasSeenAll || (await passesTrial(candidate)))) return candidate;
      if (isSecondBest) secondBest ??= candidate;
      this.rejected.push(candidate);
    }
    return secondBest && (await passesTrial(secondBest)) ? secondBest : undefined;
  }

  /**
   * A pattern that is unreadable, or that stays slow on other subjects, is poor advice. But a waiting job needs only one
   * that finishes on its subject. A call that reads a group which the suggestion changes gets none: `cure` promises that
   * it ends as it would without.
   */
  async lastResort(): Promise<Rewriting | undefined> {
    if (this.isBarredByGroups) return undefined;
    const ms = lastResortMs(this.slow.subject);
    for (const candidate of this.lastResorts())
      if (candidate && this.agrees(candidate) && (await this.finishes(candidate, ms))) return candidate;
    return undefined;
  }

  /** The likeliest comes first. Guards start afresh, as the other candidates may have used up the prover's budget. */
  private *lastResorts(): Generator<Rewriting | undefined> {
    const { engine, pattern, options } = this.slow;
    const original = Rewriting.of(engine, pattern, options);
    yield original?.once(attemptGuards);
    yield original?.once(endingGuard);
    yield this.rejected.toSorted((a, b) => b.source.length - a.source.length)[0];
    yield original?.once(stepGuards);
  }

  private changesGroupRead({ changedGroups }: Rewriting): boolean {
    return changedGroups.some((group) => this.slow.forJob?.groupsRead.includes(group));
  }

  private agrees({ source, changedGroups }: Rewriting): boolean {
    return this.comparison.agrees(source, changedGroups);
  }

  private async finishes({ source }: Rewriting, ms: number): Promise<boolean> {
    const pattern = this.slow.forJob ? onInterpreter(source) : source;
    return (await this.trials.run('run', { ...this.slow, pattern }, ms)).outcome === 'finished';
  }
}
