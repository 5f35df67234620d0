import type { LineEndChange } from '../../../core/encodings/line-ends.js';
import { releaseFolderLocks } from '../../../core/files/folder-lock.js';
import { ReplacedFile } from '../../../core/files/replaced-file.js';
import { plainMessage } from '../../../core/files/system-errors.js';
import type { ReportOf } from '../../../core/run/plan.js';
import { abbreviateList } from '../../../core/text/abbreviate-list.js';
import { countOf } from '../../output/counts.js';
import { notify } from '../../output/terminal.js';

/** How many files may be syncing to disk at once. Each holds a file descriptor. */
const MAX_IN_FLIGHT = 64;
const NAMED_FILES = 20;

/** Writes the files of `--write`, many at a time, and remembers which have been replaced. */
export class FileWriter {
  private current: ReplacedFile | undefined;
  private readonly inFlight = new Set<Promise<void>>();
  /** The files that have been or are being replaced, in order. One that fails is removed again. */
  private readonly written = new Map<string, { replacements: number }>();
  private isClosed = false;

  constructor(
    private readonly keepsBackups: boolean,
    private readonly onFailure: (message: string) => void,
  ) {}

  begin({ name, stamp }: ReportOf<'rewrite'>): void {
    if (!this.isClosed) this.attempt(name, () => (this.current = new ReplacedFile(name, stamp)));
  }

  write(chunks: Buffer[]): void {
    const { current } = this;
    if (current) this.attempt(current.name, () => chunks.forEach((chunk) => current.write(chunk)));
  }

  /** Starts replacing the current file. Returns a promise to wait for if too many files are in flight. */
  commit(report: ReportOf<'rewritten'>): Promise<unknown> | undefined {
    const { current, inFlight } = this;
    this.current = undefined;
    if (!current) return undefined;
    const flight: Promise<void> = this.replace(current, report).finally(() => inFlight.delete(flight));
    inFlight.add(flight);
    return inFlight.size >= MAX_IN_FLIGHT ? Promise.all(inFlight) : undefined;
  }

  abandon(): void {
    this.current?.discard();
    this.current = undefined;
  }

  /** Discards a half-written file, and waits for the complete ones to be replaced. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.abandon();
    await Promise.all(this.inFlight);
    releaseFolderLocks();
  }

  describeEnd(): string {
    const total = [...this.written.values()].reduce((sum, { replacements }) => sum + replacements, 0);
    return `made ${countOf(total, 'replacement')} in ${countOf(this.written.size, 'file')}`;
  }

  describeStop(): string {
    const names = [...this.written.keys()];
    if (names.length === 0) return 'stopped; no file has been changed';
    const changed = `${countOf(names.length, 'file')} (${abbreviateList(names, NAMED_FILES).join(', ')})`;
    return `stopped after it had changed ${changed}; the files after ${names.at(-1)} are as they were`;
  }

  private attempt(name: string, step: () => void): void {
    try {
      step();
    } catch (error) {
      this.abandon();
      this.onFailure(`${name}: ${plainMessage(error)}`);
    }
  }

  private async replace(file: ReplacedFile, report: ReportOf<'rewritten'>): Promise<void> {
    const { name, losses } = file;
    this.written.set(name, report);
    try {
      await file.commit(this.keepsBackups);
      for (const loss of losses) notify(`${name}: ${loss}`);
      if (report.lineEnds) notify(`${name}: ${describeLineEnds(report.lineEnds)}`);
    } catch (error) {
      this.written.delete(name);
      this.onFailure(`${name}: ${plainMessage(error)}`);
    }
  }
}

function describeLineEnds({ from, to }: LineEndChange): string {
  const now = to.length > 1 ? 'mixed' : to.join();
  return `now has ${now} line ends, where it had only ${from}; \\R matches any line end, and \\h is white space without them`;
}
