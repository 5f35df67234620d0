import type { Diagnosis } from '../../../protocol/contract.js';
import { onInterpreter } from '../../pcre/jit-bugs.js';
import { candidatesFor } from '../cure/candidates.js';
import { Comparison } from '../cure/comparison.js';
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
  let trialsLeft = MAX_TRIALS;
  const finishes = async ({ source }: Rewriting): Promise<boolean> => {
    const cured = { ...slow, pattern: cureMustKeep ? onInterpreter(source) : source };
    return trialsLeft-- > 0 && (await trials.run('run', cured, trialMs(subject))).outcome === 'finished';
  };

  /** The fallback: a candidate that no longer backtracks, although it still rescans the text from each position. */
  let secondBest: Rewriting | undefined;
  for (const candidate of candidatesFor(original, trouble.cause, subject.length)) {
    if (candidate.changedGroups.some((group) => cureMustKeep?.includes(group))) continue;
    if (!comparison.agrees(candidate.source, candidate.changedGroups)) continue;
    const seen = probe({ ...slow, pattern: candidate.source, subject: witness.subject }, witness.limits);
    const hasSeenAll = seen.finished && witness.subject === subject && !witness.limits.from;
    if (!seen.trouble && (hasSeenAll || (await finishes(candidate)))) return offer(candidate);
    if (seen.trouble?.cause === 'rescanning' && trouble.cause === 'backtracking') secondBest ??= candidate;
  }
  return secondBest && (await finishes(secondBest)) ? offer(secondBest) : undefined;
}
