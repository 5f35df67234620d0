import type { Diagnosis } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import { now } from '../clock.js';
import { findHotspot } from './hotspot.js';
import { probe, type Case, type Probe } from './probe.js';
import { withoutMiddle } from './shorten.js';
import type { RescanningBar, Trouble } from './step-tally.js';
import { suggest } from './suggest.js';
import { runTrial } from './trial.js';

/** Finds out why a pattern is slow on a subject, by measuring. docs/diagnosis.md describes the method. */

const FIRST_PROBE_MS = 250;
const SURVEY_MS = 1000;
const CLOSE_PROBE_MS = 500;
/** No further suggestion is tried once the diagnosis has taken this long. */
const SUGGESTING_UNTIL_MS = 3000;
/** A sound pattern takes a hundredth of this for a stretch of the survey. */
const SLOW_STRETCH_MS = 5;
const LONG_ATTEMPT = 500;
/** Once the survey has shown that the pattern is slow here, a weaker sign is enough. */
const BAR_IF_SLOW: RescanningBar = { characters: 10_000, times: 20 };
const BAR_IF_STUCK: RescanningBar = { characters: 10_000, times: 3 };
/** How much is kept of each end of a long attempt. More is needed where attempts start far apart. */
const KEPT_LENGTHS = [400, 8000];

type Finding = Probe & { trouble: Trouble };

const hasTrouble = (seen: Probe): seen is Finding => seen.trouble !== undefined;

export async function diagnose(slow: Case): Promise<Diagnosis> {
  const deadline = now() + SUGGESTING_UNTIL_MS;
  slow.engine.compile(slow.pattern, slow.options);
  const finding = await findTrouble(slow).catch(explainSize);
  if (typeof finding === 'string')
    return {
      cause: 'none',
      message: finding,
      hotspot: null,
      at: null,
      until: null,
      suggestion: null,
      checked: 0,
    };

  const { trouble, items } = finding;
  const hotspot = slow.options.fixed
    ? { start: 0, end: slow.pattern.length }
    : findHotspot(slow.pattern, trouble.cause, items);
  const suggestion = slow.options.fixed ? undefined : await suggest(slow, trouble, hotspot, deadline);
  const message = describe(trouble.cause, slow.pattern.slice(hotspot.start, hotspot.end));
  return {
    ...trouble,
    message,
    hotspot,
    suggestion: suggestion?.pattern ?? null,
    checked: suggestion?.checked ?? 0,
  };
}

/** A pattern that compiles may be too large to compile with a callout before each item. */
function explainSize(error: unknown): never {
  if (!(error instanceof XypcreError) || !error.message.includes('too large')) throw error;
  throw new XypcreError(
    'too_large',
    'the pattern is too large to be watched step by step; diagnose a part of it',
  );
}

/** The trouble, or a sentence that says that there is none. */
async function findTrouble(slow: Case): Promise<Finding | string> {
  const sound = 'Nothing is wrong: the work grows in step with the length of this subject.';
  const first = probe(slow, { ms: FIRST_PROBE_MS });
  if (hasTrouble(first)) return first;
  if (first.finished) return sound;

  // The subject is too large to watch all of it, so find the slowest stretch at full speed, and watch that.
  const { outcome, slowest } = await runTrial('survey', slow, SURVEY_MS);
  const isSlow = outcome === 'gave up' || slowest.ms >= SLOW_STRETCH_MS;
  const close = probe(slow, { from: slowest.start, ms: isSlow ? CLOSE_PROBE_MS : FIRST_PROBE_MS });
  if (hasTrouble(close)) return close;
  const bar = outcome === 'out of time' ? BAR_IF_STUCK : BAR_IF_SLOW;
  const shortened = isSlow && !close.finished ? probeShortened(slow, close.longest, bar) : undefined;
  if (shortened) return shortened;

  if (outcome === 'gave up')
    return 'PCRE2 gave up, though no text is tried twice: one match is too long for its memory or its limits. Try a possessive quantifier, or shorter subjects.';
  return outcome === 'finished'
    ? sound
    : 'Nothing is wrong in the part of the subject that there was time to search. The job is slow because it is large.';
}

/** If one attempt alone uses up a probe's time, the trouble shows only with that attempt cut short. */
function probeShortened(
  slow: Case,
  { start, end }: Probe['longest'],
  bar: RescanningBar,
): Finding | undefined {
  if (end - start < LONG_ATTEMPT) return undefined;
  for (const kept of KEPT_LENGTHS) {
    const subject = withoutMiddle(slow.subject, start, end, kept);
    const seen = probe({ ...slow, subject }, { ms: CLOSE_PROBE_MS, bar });
    if (seen.trouble) return { ...seen, trouble: { cause: seen.trouble.cause, at: start, until: end } };
  }
  return undefined;
}

function describe(cause: Trouble['cause'], part: string): string {
  const name = part.length > 60 ? `${part.slice(0, 60)}…` : part;
  return cause === 'backtracking'
    ? `${name} can match the same text in very many ways, and PCRE2 tries them all when what follows fails.`
    : `${name} runs far ahead, and then does so again from the next place, so the same text is read over and over.`;
}
