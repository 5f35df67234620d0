import { probe, type SlowSearch, type Probe, type ProbeLimits } from './probe.js';
import { withoutMiddle } from './shorten.js';
import type { RescanningThreshold, Trouble } from './step-tally.js';
import type { Trial, Trials } from './trial.js';

const FIRST_STEPS = 150_000;
const CLOSE_STEPS = 250_000;
const SURVEY_MS = 2000;
const RUN_MS = 1500;
const LONG_ATTEMPT = 500;
/** Once the survey has shown that the pattern is slow here, a weaker sign is enough. */
const THRESHOLD_IF_SLOW: RescanningThreshold = { characters: 10_000, times: 20 };
const THRESHOLD_IF_STUCK: RescanningThreshold = { characters: 10_000, times: 3 };
/** How much is kept of each end of a long attempt. More is needed where attempts start far apart. */
const KEPT_LENGTHS = [400, 8000];

export interface Finding {
  trouble: Trouble;
  items: Probe['items'];
  /** The probe that has shown it, to be repeated with a cure. */
  witness: { subject: string; limits: ProbeLimits };
}

export interface TroubleSearch {
  finding?: Finding;
  /** How the caller's own search has ended. `stopped` is by a clock, and `undefined` by the trouble that was seen. */
  outcome: Trial['outcome'] | undefined;
}

function look(slow: SlowSearch, limits: ProbeLimits): Probe & { finding?: Finding } {
  const seen = probe(slow, limits);
  const { trouble, items } = seen;
  return { ...seen, finding: trouble && { trouble, items, witness: { subject: slow.subject, limits } } };
}

export async function findTrouble(slow: SlowSearch, trials: Trials): Promise<TroubleSearch> {
  if (slow.subject.length > FIRST_STEPS) trials.prepare();
  const first = look(slow, { steps: FIRST_STEPS });
  if (first.finding || first.finished)
    return { finding: first.finding, outcome: first.finished ? 'finished' : undefined };

  // The subject is too large to watch all of it, so find the slowest stretch at full speed, and watch that.
  const { outcome, slowest } = await trials.run('survey', slow, SURVEY_MS);
  const limits = {
    from: slowest.start,
    steps: slowest.isSlow && outcome !== 'out of room' ? CLOSE_STEPS : FIRST_STEPS,
  };
  const close = look(slow, limits);
  const isLong = slowest.isSlow && !close.finished && outcome !== 'out of room';
  const threshold = outcome === 'stopped' ? THRESHOLD_IF_STUCK : THRESHOLD_IF_SLOW;
  const finding = close.finding ?? (isLong ? lookAtShortened(slow, close.longest, threshold) : undefined);
  if (finding || outcome === 'finished' || (outcome === 'stopped' && !slowest.isSlow))
    return { finding, outcome };

  // A survey has little room, no JIT, and starts afresh at each stretch. The real search may get through.
  const run = await trials.run('run', slow, RUN_MS);
  const isUnexplained = run.outcome === 'stopped' && outcome === 'out of room';
  if (run.outcome !== 'out of room' && !isUnexplained) return { outcome: run.outcome };
  // Many long attempts in a row are slow too, and need no more room than one.
  const ofMany =
    isUnexplained && !run.isBloated ? lookAtShortened(slow, close.longest, THRESHOLD_IF_STUCK) : undefined;
  if (ofMany) return { finding: ofMany, outcome: run.outcome };
  const trouble: Trouble = { cause: 'memory', at: close.longest.start, until: close.longest.end };
  return {
    finding: { trouble, items: close.items, witness: { subject: slow.subject, limits } },
    outcome: run.outcome,
  };
}

/** If one attempt alone uses up a probe's steps, the trouble shows only with that attempt cut short. */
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
