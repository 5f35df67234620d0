import { findWitness } from './find-witness.js';
import { probe, type SlowSearch, type Probe, type ProbeLimits } from './probe.js';
import { withoutMiddle } from './shorten.js';
import type { RescanningThreshold, Trouble } from './step-tally.js';
import type { Trial, Trials } from './trial.js';

const FIRST_STEPS = 150_000;
const CLOSE_STEPS = 250_000;
const SURVEY_MS = 2000;
const RUN_MS = 1500;
const LONG_ATTEMPT = 500;
/** Once the timed survey has shown that the pattern is slow here, less evidence of rescanning is enough. */
const THRESHOLD_IF_SLOW: RescanningThreshold = { characters: 10_000, times: 20 };
const THRESHOLD_IF_STUCK: RescanningThreshold = { characters: 10_000, times: 3 };
/**
 * How many characters are kept at each end of a long attempt. The larger value is for attempts that start far apart.
 */
const KEPT_LENGTHS = [400, 8000];

export interface Finding {
  trouble: Trouble;
  items: Probe['items'];
  /** The subject and limits of the probe that showed the trouble. A cure is checked by repeating that probe. */
  shownBy: { subject: string; limits: ProbeLimits };
}

export interface TroubleSearch {
  finding?: Finding;
  /**
   * How the search with the caller's pattern ended: `stopped` if time ran out, `undefined` if the probe ended it on
   * seeing trouble.
   */
  outcome: Trial['outcome'] | undefined;
}

function look(slow: SlowSearch, limits: ProbeLimits): Probe & { finding?: Finding } {
  const seen = probe(slow, limits);
  const { trouble, items } = seen;
  return { ...seen, finding: trouble && { trouble, items, shownBy: { subject: slow.subject, limits } } };
}

export async function findTrouble(slow: SlowSearch, trials: Trials): Promise<TroubleSearch> {
  if (slow.subject.length > FIRST_STEPS) trials.prepare();
  const first = look(slow, { steps: FIRST_STEPS });
  if (first.finding || first.finished)
    return { finding: first.finding, outcome: first.finished ? 'finished' : undefined };

  // The subject is too large to trace with callouts. Find its slowest stretch at full speed, and trace only that.
  const { outcome, slowest } = await trials.run('survey', slow, SURVEY_MS);
  const limits = {
    from: slowest.start,
    steps: slowest.isSlow && outcome !== 'out of memory' ? CLOSE_STEPS : FIRST_STEPS,
  };
  const close = look(slow, limits);
  const isLong = slowest.isSlow && !close.finished && outcome !== 'out of memory';
  const threshold = outcome === 'stopped' ? THRESHOLD_IF_STUCK : THRESHOLD_IF_SLOW;
  const finding = close.finding ?? (isLong ? lookAtShortened(slow, close.longest, threshold) : undefined);
  if (finding || outcome === 'finished' || (outcome === 'stopped' && !slowest.isSlow))
    return { finding, outcome };

  // The survey has a low heap limit and no JIT, and restarts at each stretch, so the real search may succeed where it
  // failed.
  const run = await trials.run('run', slow, RUN_MS);
  if (run.outcome === 'gave up')
    return {
      finding: lookAtShortened(slow, close.longest, THRESHOLD_IF_STUCK) ?? lookAtWitness(slow, close.longest),
      outcome: run.outcome,
    };
  const isUnexplained = run.outcome === 'stopped' && outcome === 'out of memory';
  if (run.outcome !== 'out of memory' && !isUnexplained) return { outcome: run.outcome };
  // The cause may be many long attempts in a row, which are slow but need no more memory than one.
  const ofMany =
    isUnexplained && !run.isBloated ? lookAtShortened(slow, close.longest, THRESHOLD_IF_STUCK) : undefined;
  if (ofMany) return { finding: ofMany, outcome: run.outcome };
  const trouble: Trouble = { cause: 'memory', at: close.longest.start, until: close.longest.end };
  return {
    finding: { trouble, items: close.items, shownBy: { subject: slow.subject, limits } },
    outcome: run.outcome,
  };
}

/**
 * If a single attempt uses up a probe's steps, the probe sees no repetition. Cut the middle out of that attempt, and
 * probe again.
 */
function lookAtShortened(
  slow: SlowSearch,
  { start, end }: Probe['longest'],
  threshold: RescanningThreshold,
): Finding | undefined {
  if (end - start < LONG_ATTEMPT) return undefined;
  for (const kept of KEPT_LENGTHS) {
    const subject = withoutMiddle(slow.subject, start, end, kept);
    const { finding } = look({ ...slow, subject }, { steps: CLOSE_STEPS, threshold });
    if (finding) return { ...finding, trouble: { cause: finding.trouble.cause, at: start, until: end } };
  }
  return undefined;
}

/** PCRE2 has given up too far into an attempt to be traced. A short subject on which it gives up too shows the likely cause. */
function lookAtWitness(slow: SlowSearch, { start, end }: Probe['longest']): Finding | undefined {
  const subject = findWitness(slow);
  const finding =
    subject === undefined ? undefined : look({ ...slow, subject }, { steps: FIRST_STEPS }).finding;
  return finding && { ...finding, trouble: { cause: finding.trouble.cause, at: start, until: end } };
}
