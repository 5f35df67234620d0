import { readFileSync } from 'node:fs';
import { codecNamed } from '../../../core/encodings/legacy-codecs.js';
import { decodeFile } from '../../../core/encodings/passage.js';
import { STANDARD_INPUT } from '../../../core/files/byte-source.js';
import { stampOf } from '../../../core/files/file-stamp.js';
import type { Plan, Progress, Report } from '../../../core/run/plan.js';
import { now } from '../../../core/runtime/clock.js';
import { XypcreError } from '../../../protocol/errors.js';
import { MIB } from '../../../protocol/limits.js';
import type { CommandJob } from '../../job.js';
import { describeProgress, progressBar } from '../../output/counts.js';
import { isTerminal, showStatus } from '../../output/terminal.js';
import { KEPT_BYTES, type StandardInput } from '../request/standard-input.js';

const SLOW_MS = 1000;
const REDRAW_MS = 200;

/**
 * Watches a run in a worker. It keeps the job's state current, shows a progress line, and supplies the subject for the
 * monitor's "Why?".
 */
export class RunMonitor {
  progress: Progress = { input: 0, bytes: 0, totalBytes: 0 };
  /** When the current input was started, or `Infinity` once its text has been sent to the service. */
  private inputSince = now();
  /** Results or typed input are on the terminal, so no progress line is shown. */
  private terminalInUse: boolean;
  private readonly timer = setInterval(() => this.tick(), REDRAW_MS);

  constructor(
    private readonly plan: Plan,
    private readonly job: CommandJob,
    private readonly stdin: StandardInput | undefined,
  ) {
    this.terminalInUse = stdin?.isTerminal === true;
    job.subject = () => this.readSubject();
    job.file = () => (this.inputName === STANDARD_INPUT ? undefined : this.inputName);
    job.defer(() => this.stop());
    // Connect now, so that the time overlaps with the worker's start.
    void job.connect();
  }

  get inputName(): string | undefined {
    return this.plan.inputs[this.progress.input]?.name;
  }

  /** Takes note of a report. `backlog` is set if the run must wait for its output to be consumed. */
  note(report: Report, backlog: Promise<unknown> | undefined): void {
    const { job } = this;
    if (report.type === 'working') {
      if (report.progress.input !== this.progress.input) this.inputSince = now();
      this.progress = report.progress;
      this.work();
    } else if (report.type === 'waiting') {
      job.waiting();
    } else if (report.type === 'output') {
      this.terminalInUse ||= isTerminal(1);
      if (backlog) job.waiting();
      void backlog?.then(() => this.work());
    } else if (report.type === 'failure' && report.kind === 'match_limit' && !job.failure) {
      const subject = report.line ?? this.readSubject();
      job.failure = new XypcreError(report.kind, report.message);
      const file = job.file();
      job.subject = () => subject;
      job.file = () => file;
    }
  }

  stop(): void {
    clearInterval(this.timer);
    showStatus('');
  }

  private work(): void {
    this.job.working(this.progress.totalBytes || this.progress.bytes);
  }

  private tick(): void {
    if (now() > SLOW_MS && !this.terminalInUse) showStatus(this.describeProgress());
    if (now() - this.inputSince < SLOW_MS) return;
    this.inputSince = Infinity;
    this.job.shareSubject();
  }

  private describeProgress(): string {
    const { input, bytes, totalBytes } = this.progress;
    const { length } = this.plan.inputs;
    const which = length > 1 ? `file ${input + 1} of ${length} ` : '';
    // Among small files, the bar counts the files.
    const done =
      length > 1 && totalBytes < MIB ? progressBar(input, length) : describeProgress(bytes, totalBytes);
    return `${which}${done}, ${Math.round(now() / 1000)} s`;
  }

  /**
   * Reads the current input again. Returns `undefined` if it is too large, cannot be read twice, or is searched line by
   * line.
   */
  private readSubject(): string | undefined {
    const { string, byLine, encoding } = this.plan;
    const name = this.inputName;
    if (byLine || name === undefined) return byLine ? undefined : string;
    try {
      const bytes =
        name === STANDARD_INPUT
          ? this.stdin?.whole()
          : stampOf(name).size <= KEPT_BYTES && readFileSync(name);
      return bytes ? decodeFile(bytes, { codec: codecNamed(encoding) }).text : undefined;
    } catch {
      return undefined;
    }
  }
}
