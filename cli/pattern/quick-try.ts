import { statSync } from 'node:fs';
import { now } from '../../core/clock.js';
import { MemorySource } from '../../core/files/byte-source.js';
import { STANDARD_INPUT } from '../../core/files/text-input.js';
import { Engine } from '../../core/pcre/engine.js';
import { SearchStopped } from '../../core/pcre/scan.js';
import { XypcreError } from '../../protocol/errors.js';
import { FileRun } from './file-run.js';
import type { Plan, Report, Reporter } from './plan.js';
import type { StandardInput } from './standard-input.js';

export const SMALL_INPUT_BYTES = 65_536;
const SMALL_FILE_COUNT = 100;
/** About the time that a worker takes to start. */
const ALLOWED_MS = 25;

/**
 * Runs a plan in this process, if its input is small. Nothing could interrupt PCRE2 here, so it is watched step by
 * step, and stopped when its time is up. Returns the run's reports, or `undefined` if a worker has to do it all.
 */
export function tryQuickly(plan: Plan, input: StandardInput | undefined): [Report, Buffer[]][] | undefined {
  const piped = input?.whole(SMALL_INPUT_BYTES);
  if (sizeOf(plan, piped) > SMALL_INPUT_BYTES) return undefined;

  const engine = Engine.open(plan.engine);
  const deadline = now() + ALLOWED_MS;
  const inTime = (): boolean => now() < deadline;
  const reports: [Report, Buffer[]][] = [];
  const report: Reporter = (made, bytes) => {
    if (bytes && !inTime()) throw new SearchStopped();
    reports.push([made, bytes ? [Buffer.from(bytes)] : []]);
  };
  try {
    const source = new MemorySource(piped ?? Buffer.alloc(0));
    engine.watch(plan.task.pattern, plan.task, inTime, (pattern) =>
      new FileRun(plan, pattern, report, () => source).run(),
    );
    return reports;
  } catch (error) {
    // Being watched makes a compiled pattern larger, so one that is too large here may be fine in a worker.
    if (
      error instanceof SearchStopped ||
      (error instanceof XypcreError && error.message.includes('too large'))
    )
      return undefined;
    throw error;
  }
}

/** `Infinity` if any input could keep a reader waiting. */
function sizeOf({ files, flags }: Plan, piped: Buffer | undefined): number {
  if (files.length > SMALL_FILE_COUNT) return Infinity;
  const sizeOfFile = (path: string): number => {
    if (path === STANDARD_INPUT) return piped?.length ?? Infinity;
    try {
      const stats = statSync(path);
      return stats.isFile() ? stats.size : Infinity;
    } catch {
      return 0;
    }
  };
  return files.reduce((sum, path) => sum + sizeOfFile(path), flags.string?.length ?? 0);
}
