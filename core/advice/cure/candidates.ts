import type { Diagnosis } from '../../../protocol/contract.js';
import { atomicRound } from './rewrites/atomic-round.js';
import { earliestField, earliestRounds } from './rewrites/earliest-field.js';
import { endingGuard } from './rewrites/ending-guard.js';
import { exclusiveAlternatives } from './rewrites/exclusive-alternatives.js';
import { attemptGuards, stepGuards } from './rewrites/failure-guards.js';
import { firstSeparator } from './rewrites/first-separator.js';
import { groupToRun, loopToRun } from './rewrites/loop-to-run.js';
import { needlessRounds } from './rewrites/needless-rounds.js';
import { neighbouringRuns } from './rewrites/neighbouring-runs.js';
import { nestedLoops } from './rewrites/nested-loops.js';
import { oneAtATime } from './rewrites/one-at-a-time.js';
import { optionalSeparator } from './rewrites/optional-separator.js';
import { greedyBeforeRun, lazyBeforeRun } from './rewrites/overlapping-runs.js';
import { possessiveLoop } from './rewrites/possessive-loop.js';
import { possessiveRun } from './rewrites/possessive-run.js';
import { runInLoop } from './rewrites/run-in-loop.js';
import { shortestRounds } from './rewrites/shortest-rounds.js';
import { skipAhead } from './rewrites/skip-ahead.js';
import { startGuard } from './rewrites/start-guard.js';
import { wholeStretch } from './rewrites/whole-stretch.js';
import type { Rewriting } from './rewriting.js';

/** Every rewrite. Each keeps all matches of a pattern, so any sequence of them does too. */
export const REWRITES = {
  atomicRound,
  attemptGuards,
  earliestField,
  earliestRounds,
  endingGuard,
  exclusiveAlternatives,
  firstSeparator,
  greedyBeforeRun,
  groupToRun,
  lazyBeforeRun,
  loopToRun,
  needlessRounds,
  neighbouringRuns,
  nestedLoops,
  oneAtATime,
  optionalSeparator,
  possessiveLoop,
  possessiveRun,
  runInLoop,
  shortestRounds,
  skipAhead,
  startGuard,
  stepGuards,
  wholeStretch,
};

/**
 * Rewrites that cut off backtracking. They come last in a plan, because a possessive quantifier or an atomic group
 * blocks most other rewrites.
 */
const CUTS = [exclusiveAlternatives, firstSeparator, possessiveRun];
const OVERLAPS = [neighbouringRuns, optionalSeparator, lazyBeforeRun, greedyBeforeRun];
/** Rewrites after which a group may capture something else. */
const REGROUPINGS = [loopToRun, nestedLoops, earliestRounds, earliestField];
const PLANS = [
  [neighbouringRuns, ...CUTS],
  [neighbouringRuns, needlessRounds, ...CUTS],
  [atomicRound, ...CUTS],
  [needlessRounds, ...OVERLAPS, ...CUTS],
  [neighbouringRuns, needlessRounds, ...REGROUPINGS, ...CUTS, oneAtATime],
  [
    needlessRounds,
    ...REGROUPINGS,
    shortestRounds,
    wholeStretch,
    atomicRound,
    ...OVERLAPS,
    ...CUTS,
    oneAtATime,
  ],
];
const MEMORY_PLANS = [
  [...CUTS, possessiveLoop],
  [loopToRun, groupToRun, ...CUTS, possessiveLoop],
  [runInLoop, ...CUTS, possessiveLoop],
];

/**
 * The result of `startGuard` is easier to read than that of `skipAhead`, but slower, as it still runs at every
 * position. From this subject length on, speed wins.
 */
const LONG_SUBJECT = 2_000_000;

/** Yields patterns with the same matches that may be faster, the least changed first. */
export function* candidatesFor(
  pattern: Rewriting,
  cause: Diagnosis['cause'],
  subjectLength = 0,
): Generator<Rewriting> {
  const seen = new Set([pattern.source]);
  const ofStarts = subjectLength < LONG_SUBJECT ? [startGuard, skipAhead] : [skipAhead, startGuard];
  const starts = [pattern, ...ofStarts.flatMap((rewrite) => pattern.once(rewrite) ?? [])];
  // Rescanning is usually cured by the start rewrites alone, so the empty plan is tried first.
  for (const plan of cause === 'memory' ? MEMORY_PLANS : cause === 'rescanning' ? [[], ...PLANS] : PLANS) {
    for (const start of starts) {
      const candidate = start.fully(plan);
      if (seen.has(candidate.source)) continue;
      seen.add(candidate.source);
      yield candidate;
    }
  }
}
