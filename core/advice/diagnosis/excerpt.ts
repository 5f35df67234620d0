import type { Why } from '../../../protocol/bridge.js';

const CONTEXT = 24;
const SHOWN = 60;

/** A line's worth of a subject, from just before `start`. */
export function excerptOf(subject: string, start: number, end: number): NonNullable<Why['excerpt']> {
  let line = 1;
  for (let at = subject.indexOf('\n'); at >= 0 && at < start; at = subject.indexOf('\n', at + 1)) line++;
  const before = subject.slice(Math.max(start - CONTEXT, 0), start);
  const after = subject.slice(end, end + CONTEXT);
  return {
    before: before.includes('\n') ? before.replace(/^.*\n/s, '') : (start > CONTEXT ? '…' : '') + before,
    slow: end - start > SHOWN ? `${subject.slice(start, start + SHOWN)}…` : subject.slice(start, end),
    after: /[\r\n]/.test(after)
      ? after.replace(/[\r\n].*/s, '')
      : after + (end + CONTEXT < subject.length ? '…' : ''),
    line,
  };
}
