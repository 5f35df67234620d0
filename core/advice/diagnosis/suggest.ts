import type { Diagnosis } from '../../../protocol/contract.js';
import { onInterpreter } from '../../pcre/jit-bugs.js';
import { candidatesFor } from '../cure/candidates.js';
import { Comparison } from '../cure/comparison.js';
import { endingGuard } from '../cure/rewrites/ending-guard.js';
import { Rewriting } from '../cure/rewriting.js';
import { subjectsFrom } from '../cure/trial-subjects.js';
import type { Finding } from './find-trouble.js';
import { probe, type SlowSearch } from './probe.js';
import { shortenedSubjects } from './shorten.js';
import type { Trials } from './trial.js';

export type Suggestion = Pick<Diagnosis, 'checked' | 'matched' | 'changedGroups'> & { suggestion: string };

/** With fewer matching subjects than this, the comparison proves too little, and nothing is suggested. */
const MIN_MATCHED = 5;
const MAX_TRIALS = 2;
const LAST_RESORT_TIMES = 3;
/**
 * The time that a candidate gets for the whole subject: about twice what an efficient search takes on the wasm engine.
 */
const trialMs = ({ length }: string): number => 500 + length / 5000;

/**
 * Finds the least changed pattern that has the same matches, no longer shows the trouble, and finishes on the whole
 * subject.
 */
export async function suggest(
  slow: SlowSearch,
  { trouble, witness }: Finding,
  trials: Trials,
): Promise<Suggestion | undefined> {
  const { engine, pattern, options, subject, cureMustKeep } = slow;
  const original = Rewriting.of(engine, pattern, options);
  if (!original) return undefined;
  const subjects = [...subjectsFrom(original.outline), ...shortenedSubjects(subject, trouble)];
  const comparison = new Comparison(engine, pattern, options, subjects);
  const { checked, matched } = comparison;
  if (matched < MIN_MATCHED) return undefined;

  const offer = ({ source, changedGroups }: Rewriting): Suggestion => ({
    suggestion: source,
    checked,
    matched,
    changedGroups,
  });
  const finishes = async ({ source }: Rewriting, ms = trialMs(subject)): Promise<boolean> => {
    const cured = { ...slow, pattern: cureMustKeep ? onInterpreter(source) : source };
    return (await trials.run('run', cured, ms)).outcome === 'finished';
  };
  const agrees = ({ source, changedGroups }: Rewriting): boolean => comparison.agrees(source, changedGroups);

  // It is made first, as the other candidates may use up the prover's budget.
  const guarded = cureMustKeep && original.once(endingGuard);
  let trialsLeft = MAX_TRIALS;
  /** The fallback: a candidate that no longer backtracks, although it still rescans the text from each position. */
  let secondBest: Rewriting | undefined;
  let mostChanged: Rewriting | undefined;
  let isBarredByGroups = false;
  for (const candidate of candidatesFor(original, trouble.cause, subject.length)) {
    if (candidate.changedGroups.some((group) => cureMustKeep?.includes(group))) isBarredByGroups = true;
    else if (agrees(candidate)) {
      if (candidate.source.length >= (mostChanged?.source.length ?? 0)) mostChanged = candidate;
      const seen = probe({ ...slow, pattern: candidate.source, subject: witness.subject }, witness.limits);
      const hasSeenAll = seen.finished && witness.subject === subject && !witness.limits.from;
      if (!seen.trouble && (hasSeenAll || (trialsLeft-- > 0 && (await finishes(candidate)))))
        return offer(candidate);
      if (seen.trouble?.cause === 'rescanning' && trouble.cause === 'backtracking') secondBest ??= candidate;
    }
  }
  if (secondBest && trialsLeft > 0 && (await finishes(secondBest))) return offer(secondBest);
  if (!cureMustKeep || isBarredByGroups) return undefined;

  // These are still slow on other subjects, and so poor advice. But a waiting job needs only one that finishes on its own.
  for (const candidate of [guarded, mostChanged])
    if (candidate && agrees(candidate) && (await finishes(candidate, LAST_RESORT_TIMES * trialMs(subject))))
      return offer(candidate);
  return undefined;
}
