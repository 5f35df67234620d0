import type { Locations, Match, Span } from '../../protocol/contract.js';
import { LIMITS } from '../../protocol/limits.js';
import type { Scan } from '../pcre/scan.js';

const MAX_OFFSETS = 4 * LIMITS.matches;

/** Visits up to `limit` matches. Returns whether there are more. */
export function forEachMatch(scan: Scan, limit: number, visit: (match: Match) => void): boolean {
  const names = scan.pattern.groupNames();
  const span = (group: number): Span => ({
    text: scan.text(group),
    start: scan.start(group),
    end: scan.end(group),
  });
  for (let left = Math.min(limit, LIMITS.matches); scan.next(); left--) {
    if (left === 0) return true;
    const groups = names.map((name, index) => {
      if (scan.start(index + 1) < 0) return null;
      return name === null ? span(index + 1) : { ...span(index + 1), name };
    });
    visit(Object.assign(span(0), { groups }));
  }
  return false;
}

export function locate(scan: Scan, limit: number): Locations {
  const { groupCount } = scan.pattern;
  const kept = Math.min(limit, LIMITS.matches, MAX_OFFSETS / (2 * (groupCount + 1)));
  const offsets: number[] = [];
  let count = 0;
  while (scan.next()) {
    if (++count > kept) continue;
    for (let group = 0; group <= groupCount; group++) offsets.push(scan.start(group), scan.end(group));
  }
  return { count, names: scan.pattern.groupNames(), offsets };
}
