import { XypcreError } from '../../../protocol/errors.js';
import { PCRE2 } from '../../pcre/binding.js';
import { withMatchLimit } from '../../pcre/lower-limit.js';
import { Pattern } from '../../pcre/pattern.js';
import { Scan } from '../../pcre/scan.js';
import { outlineOf } from '../cure/outline.js';
import { pumpsOf, type Pump } from '../cure/pumps.js';
import type { SlowSearch } from './probe.js';

/**
 * Looks for a *witness*: a short subject on which PCRE2 reaches its match limit. PCRE2 counts steps for each attempt, so
 * a low limit on one attempt weeds out harmless subjects cheaply. All budgets count runs under such limits, not time.
 */

const MAX_LENGTH = 1000;
const MAX_PUMPS = 5000;
const MAX_SUSPECTS = 40;

/** A pump's subject has about `length` characters, or `rounds` pieces if that is more. */
interface Size {
  length: number;
  rounds: number;
}

/** Cubic work that reaches the real limit at MAX_LENGTH takes more than FIRST_LIMIT steps at this size. */
const FIRST_SIZE: Size = { length: 100, rounds: 16 };
const FIRST_LIMIT = 6000;

/** The smallest size comes first, so that a witness is short. */
const SIZES: Size[] = [
  { length: 40, rounds: 32 },
  { length: 120, rounds: 64 },
  { length: MAX_LENGTH, rounds: MAX_LENGTH },
];
/** A subject that takes fewer steps than this is not worth a full run. */
const SECOND_LIMIT = 1_000_000;
const FULL_RUNS_PER_SIZE = 3;

export function findWitness({ engine, pattern, options }: Omit<SlowSearch, 'subject'>): string | undefined {
  const whole = (): Pattern => engine.compile(pattern, options);
  whole();
  const outline = outlineOf(engine, pattern, options);
  if (!outline) return undefined;
  const firstAttempt = new Pattern(engine.binding, pattern, options, PCRE2.ANCHORED);
  try {
    const suspects = findSuspects(pumpsOf(outline), firstAttempt);
    for (const size of SIZES) {
      let runsLeft = FULL_RUNS_PER_SIZE;
      for (const subject of suspects.map((pump) => subjectOf(pump, size))) {
        if (!givesUp(firstAttempt, subject, SECOND_LIMIT)) continue;
        if (givesUp(firstAttempt, subject) && givesUp(whole(), subject)) return subject;
        if (--runsLeft === 0) break;
      }
    }
    return undefined;
  } finally {
    firstAttempt.code.free();
  }
}

/** The pumps that are slow at a small size. Only one tail is kept for each lead and piece. */
function findSuspects(pumps: Iterable<Pump>, pattern: Pattern): Pump[] {
  const suspects = new Map<string, Pump>();
  const tried = new Set<string>();
  for (const pump of pumps) {
    const key = `${pump.lead}\0${pump.piece}`;
    const subject = subjectOf(pump, FIRST_SIZE);
    if (suspects.has(key) || tried.has(subject)) continue;
    tried.add(subject);
    if (givesUp(pattern, subject, FIRST_LIMIT)) suspects.set(key, pump);
    if (tried.size >= MAX_PUMPS || suspects.size >= MAX_SUSPECTS) break;
  }
  return [...suspects.values()];
}

function subjectOf({ lead, piece, tail }: Pump, { length, rounds }: Size): string {
  const room = Math.floor((MAX_LENGTH - lead.length - tail.length) / piece.length);
  if (room < 1) return '';
  return lead + piece.repeat(Math.min(Math.max(Math.ceil(length / piece.length), rounds), room)) + tail;
}

/** Whether the search for the first match ends in `match_limit`. */
function givesUp(pattern: Pattern, subject: string, limit?: number): boolean {
  try {
    withMatchLimit(pattern.binding, limit, () => new Scan(pattern, subject).next());
    return false;
  } catch (error) {
    if (error instanceof XypcreError) return error.kind === 'match_limit';
    throw error;
  }
}
