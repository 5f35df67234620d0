import type { Trouble } from './step-tally.js';

const LENGTHS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 40];
const OTHER_LINES = 40;
const LINE_LENGTH = 200;

/**
 * Pieces of a subject that are short enough for a slow pattern: some from around the trouble, and lines from elsewhere.
 */
export function shortenedSubjects(subject: string, { at, until }: Trouble): string[] {
  const slice = (start: number, end: number): string => subject.slice(Math.max(start, 0), end);
  const lineStart = (offset: number): number => subject.lastIndexOf('\n', offset - 1) + 1;
  const starts = [...new Set([0, lineStart(at), at])];
  const ends = [...new Set([until, until + 1, until + 8, subject.length])];

  const samples = LENGTHS.flatMap((length) => {
    const heads = [...starts.map((start) => slice(start, start + length)), slice(at - 8, at + length)];
    const tails = ends.map((end) => slice(end - length, end));
    return [
      ...heads,
      ...tails,
      ...heads.flatMap((head) =>
        ends.map((end) => head + slice(Math.min(end, until) - 1, Math.min(end, until + 8))),
      ),
    ];
  });
  for (let index = 0; index < OTHER_LINES; index++) {
    const start = lineStart(Math.floor((index * subject.length) / OTHER_LINES));
    samples.push(/.*/.exec(slice(start, start + LINE_LENGTH))?.[0] ?? '');
  }
  return [...new Set(samples)].sort((a, b) => a.length - b.length);
}

const KEPT_BEFORE = 40;
const KEPT_AFTER = 200;

/** Cuts a subject down to the two ends of one long attempt, a little context, and the subject's own end. */
export function withoutMiddle(subject: string, start: number, end: number, keptInside: number): string {
  const head = subject.slice(Math.max(start - KEPT_BEFORE, 0), start + keptInside);
  const tailStart = Math.max(end - keptInside, start + keptInside);
  const tailEnd = Math.max(end, tailStart) + KEPT_AFTER;
  return (
    head + subject.slice(tailStart, tailEnd) + subject.slice(Math.max(subject.length - KEPT_AFTER, tailEnd))
  );
}
