import type { Why } from '../../../protocol/bridge.js';
import type { Diagnosis, PatternCheck } from '../../../protocol/contract.js';
import { XypcreError } from '../../../protocol/errors.js';
import { parseTree } from '../../syntax/tree.js';
import { excerptOf } from './excerpt.js';
import { findTrouble } from './find-trouble.js';
import { findWitness } from './find-witness.js';
import { findHotspot } from './hotspot.js';
import {
  CODE_MARK,
  describeCause,
  describeGroups,
  describeHarmless,
  LAST_RESORT,
  NO_CURE,
  PARTIAL_CURE,
  WAS_DOT_MEANT,
  withoutCause,
} from './messages.js';
import type { SlowSearch } from './probe.js';
import { indexOfSlowest } from './slowest-subject.js';
import { isDotMeantAsText } from './stray-dot.js';
import { suggest, type Suggestion } from './suggest.js';
import { Trials } from './trial.js';

/** Finds out why a pattern is slow on a subject, by measuring. docs/cures.md describes the method. */

const NO_SUGGESTION = { suggestion: null, checked: 0, matched: 0, changedGroups: [] };

export async function diagnose(slow: SlowSearch): Promise<Diagnosis> {
  return (await diagnoseWithWording(slow)).diagnosis;
}

/** Looks for a subject on which PCRE2 gives up, and diagnoses the pattern on that. */
export async function check(search: Omit<SlowSearch, 'subject'>): Promise<PatternCheck> {
  const subject = findWitness(search);
  if (subject === undefined) return { string: null, diagnosis: null };
  return { string: subject, diagnosis: await diagnose({ ...search, subject }) };
}

/** The app's "Why?", and the search for a cure. It diagnoses one of the subjects: by default, the one that seems slowest. */
export async function answerWhy(
  search: Omit<SlowSearch, 'subject'>,
  list: string[],
  index = list.length > 1 ? indexOfSlowest(search, list) : 0,
): Promise<Why> {
  const subject = list[index] ?? '';
  const { diagnosis, wording } = await diagnoseWithWording({ ...search, subject });
  const { at, until } = diagnosis;
  const excerpt =
    at === null
      ? undefined
      : { ...excerptOf(subject, at, until ?? at), item: list.length > 1 ? index + 1 : undefined };
  return { pattern: search.pattern, diagnosis, wording, excerpt };
}

async function diagnoseWithWording(slow: SlowSearch): Promise<Pick<Why, 'diagnosis' | 'wording'>> {
  slow.engine.compile(slow.pattern, slow.options);
  const trials = new Trials(slow.engine.options);
  try {
    const diagnosis = await examine(slow, trials);
    const wording = diagnosis.message.split(CODE_MARK);
    return { diagnosis: { ...diagnosis, message: wording.join('') }, wording };
  } finally {
    await trials.close();
  }
}

async function examine(slow: SlowSearch, trials: Trials): Promise<Diagnosis> {
  const { engine, pattern, options } = slow;
  const { finding, outcome } = await findTrouble(slow, trials).catch(explainSize);
  if (!finding) {
    const nowhere = { hotspot: null, at: null, until: null };
    const isHarmless = outcome === 'finished' && !slow.forJob;
    const message = isHarmless
      ? describeHarmless(findWitness(slow))
      : withoutCause(outcome ?? 'stopped', pattern);
    return { cause: 'none', message, ...nowhere, ...NO_SUGGESTION, complete: outcome === 'finished' };
  }

  const { cause, at, until } = finding.trouble;
  const { root } = parseTree(options.fixed ? '' : pattern, { ...options, version: engine.info.pcre2 });
  const hotspot = options.fixed ? { start: 0, end: pattern.length } : findHotspot(root, cause, finding.items);
  const cure = await suggest(slow, finding, trials).catch(withoutOversized);
  const isDotStray = cause === 'backtracking' && isDotMeantAsText(slow, root, hotspot);
  const advice = [isDotStray ? WAS_DOT_MEANT : undefined, ...describeCure(slow, cure)];
  const { suggestion, checked, matched, changedGroups } = cure ?? NO_SUGGESTION;
  return {
    cause,
    message: [describeCause(cause, pattern, hotspot), ...advice].filter(Boolean).join(' '),
    hotspot,
    at,
    until,
    suggestion,
    checked,
    matched,
    changedGroups,
    // If there is a suggestion, it has searched the whole subject, and has the same matches.
    complete: outcome === 'finished' || (outcome !== 'stopped' && cure !== undefined),
  };
}

function describeCure(slow: SlowSearch, cure: Suggestion | undefined): (string | undefined)[] {
  if (!cure) return [NO_CURE];
  const groups = describeGroups(cure.changedGroups);
  if (cure.isLastResort) return [LAST_RESORT, groups];
  return [
    groups,
    findWitness({ ...slow, pattern: cure.suggestion }) === undefined ? undefined : PARTIAL_CURE,
  ];
}

/** A pattern that compiles may be too large to compile with a callout before each item. */
function isOversized(error: unknown): boolean {
  return error instanceof XypcreError && error.message.includes('too large');
}

function explainSize(error: unknown): never {
  if (!isOversized(error)) throw error;
  throw new XypcreError(
    'too_large',
    'the pattern is too large to be watched step by step; diagnose a part of it',
  );
}

function withoutOversized(error: unknown): undefined {
  if (!isOversized(error)) throw error;
  return undefined;
}
