import { withMatchLimit } from '../../pcre/lower-limit.js';
import { Scan } from '../../pcre/scan.js';
import { cpuTimeBudget } from '../../runtime/clock.js';
import type { SlowSearch } from './probe.js';

/** A search of a subject this short, under this match limit, cannot take long. */
const MAX_TRIED_LENGTH = 2000;
const LOW_MATCH_LIMIT = 50_000;
const ALLOWED_MS = 2000;

/** The first short subject on which the pattern backtracks heavily, or else the longest subject. */
export function indexOfSlowest(
  { engine, pattern, options }: Omit<SlowSearch, 'subject'>,
  subjects: string[],
): number {
  const compiled = engine.compile(pattern, options);
  const inTime = cpuTimeBudget(ALLOWED_MS);
  const isSlow = (subject: string): boolean =>
    subject.length <= MAX_TRIED_LENGTH &&
    inTime() &&
    new Scan(compiled, subject).runToEnd(() => undefined) !== 'finished';
  const first = withMatchLimit(engine.binding, LOW_MATCH_LIMIT, () => subjects.findIndex(isSlow));
  if (first >= 0) return first;
  return subjects.reduce(
    (longest, { length }, index) => (length > (subjects[longest]?.length ?? 0) ? index : longest),
    0,
  );
}
