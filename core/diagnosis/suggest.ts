import { XypcreError } from '../../protocol/errors.js';
import { now } from '../clock.js';
import { Scan } from '../pcre/scan.js';
import { applyEdits, insertion, type PatternEdit } from '../syntax/edits.js';
import { parsePattern } from '../syntax/parse.js';
import { repetitionsOf, type Range, type Repetition } from './hotspot.js';
import { probe, runToEnd, type Case } from './probe.js';
import { shortenedSubjects } from './shorten.js';
import type { Trouble } from './step-tally.js';
import { runTrial } from './trial.js';

export interface Suggestion {
  pattern: string;
  /** On how many shortened subjects it agreed with the caller's pattern. */
  checked: number;
}

const MAX_SINGLE_CHANGES = 6;
const STEPS_PER_SAMPLE = 5000;
const COMPARING_MS = 400;
const PROBE_MS = 100;
const TRIAL_MS = 700;

function possessive({ quantifier: { end, mode, min, max } }: Repetition): PatternEdit[] {
  return mode === 'greedy' && min !== max ? [insertion(end, '+')] : [];
}

/** Changes that often help, the least drastic first. Any of them may change what the pattern matches. */
function candidates(pattern: string, hotspot: Range, cause: Trouble['cause']): string[] {
  const inside = repetitionsOf(pattern, parsePattern(pattern).tokens).filter(
    ({ start, end }) => start >= hotspot.start && end <= hotspot.end,
  );
  const givingNothingBack = [
    ...inside.slice(0, MAX_SINGLE_CHANGES).map(possessive),
    inside.flatMap(possessive),
    [insertion(hotspot.start, '(?>'), insertion(hotspot.end, ')')],
  ];
  // A lookbehind lets an attempt start only where a run of the repeated item starts.
  const first = inside.find(({ start }) => start === hotspot.start);
  const anchor = first && [
    insertion(
      first.start,
      `(?<!${pattern.slice(first.start, first.quantifier.start).replace(/^\((?![?*])/, '(?:')})`,
    ),
  ];
  const anchored = anchor ? [anchor, ...givingNothingBack.map((edits) => [...anchor, ...edits])] : [];
  const all =
    cause === 'rescanning' ? [...anchored, ...givingNothingBack] : [...givingNothingBack, ...anchored];
  return [...new Set(all.map((edits) => applyEdits(pattern, edits)))].filter((edited) => edited !== pattern);
}

/** For each sample, where its matches and their groups lie; `undefined` where the pattern did not finish. */
function resultsOn({ engine, pattern, options }: Case, samples: string[]): (string | undefined)[] {
  const deadline = now() + COMPARING_MS;
  let stepsLeft = 0;
  return engine.watch(
    pattern,
    options,
    () => stepsLeft-- > 0,
    (compiled) =>
      samples.map((sample) => {
        if (now() > deadline) return undefined;
        stepsLeft = STEPS_PER_SAMPLE;
        const scan = new Scan(compiled, sample);
        const offsets: number[] = [];
        const finished = runToEnd(scan, () => {
          for (let group = 0; group <= compiled.groupCount; group++)
            offsets.push(scan.start(group), scan.end(group));
        });
        return finished ? offsets.join() : undefined;
      }),
  );
}

/** The number of samples on which both patterns finish; 0 if they disagree on any, or if the candidate is invalid. */
function countAgreements(candidate: Case, samples: string[], expected: (string | undefined)[]): number {
  try {
    const pairs = resultsOn(candidate, samples).map((result, index) => [result, expected[index]]);
    const compared = pairs.filter((pair) => !pair.includes(undefined));
    return compared.every(([result, wanted]) => result === wanted) ? compared.length : 0;
  } catch (error) {
    if (error instanceof XypcreError && error.kind === 'bad_pattern') return 0;
    throw error;
  }
}

/** The first candidate that agrees with the pattern on shortened subjects, and finishes on the whole one. */
export async function suggest(
  slow: Case,
  trouble: Trouble,
  hotspot: Range,
  deadline: number,
): Promise<Suggestion | undefined> {
  const samples = shortenedSubjects(slow.subject, trouble);
  const expected = resultsOn(slow, samples);
  for (const pattern of candidates(slow.pattern, hotspot, trouble.cause)) {
    if (now() > deadline) break;
    const candidate = { ...slow, pattern };
    const checked = countAgreements(candidate, samples, expected);
    // One that only seems quick, because this subject is small, is no cure.
    if (checked === 0 || probe(candidate, { ms: PROBE_MS }).trouble) continue;
    if ((await runTrial('run', candidate, TRIAL_MS)).outcome === 'finished') return { pattern, checked };
  }
  return undefined;
}
