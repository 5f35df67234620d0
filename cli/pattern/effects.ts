import { readFileSync, statSync } from 'node:fs';
import { now } from '../../core/clock.js';
import { codecNamed } from '../../core/encodings/legacy-codecs.js';
import { decodeFile } from '../../core/encodings/passage.js';
import { STANDARD_INPUT } from '../../core/files/text-input.js';
import { XypcreError } from '../../protocol/errors.js';
import { EXIT } from '../commands.js';
import type { CommandJob } from '../job.js';
import { countOf, describeProgress } from '../output/counts.js';
import { DIAGNOSE_HINT } from '../output/errors.js';
import { StandardOutput } from '../output/standard-output.js';
import { isTerminal, notify, showStatus } from '../output/terminal.js';
import type { Plan, Progress, Report } from './plan.js';
import { Rewrites } from './rewrites.js';
import { Samples } from './samples.js';
import { KEPT_BYTES, type StandardInput } from './standard-input.js';

const SLOW_MS = 1000;
const REDRAW_MS = 200;

/** Does what a run reports: prints, rewrites files, and keeps the job and the exit status up to date. */
export class Effects {
  readonly samples: Samples;
  private readonly output = new StandardOutput();
  private readonly rewrites = new Rewrites((message) => this.fail(message));
  private matched = false;
  private failed = false;
  private progress: Progress = { file: 0, bytes: 0, totalBytes: 0 };
  private fileSince = now();
  /** Results are being printed, or input typed, where the progress line would go. */
  private terminalInUse = false;
  private watched = false;

  constructor(
    private readonly plan: Plan,
    private readonly job: CommandJob,
  ) {
    this.samples = new Samples(plan);
    job.defer(() => this.rewrites.settle());
  }

  /** If it returns a promise, no more should be reported until that settles. */
  apply(report: Report, payload: Buffer[] = []): Promise<unknown> | undefined {
    switch (report.type) {
      case 'working':
        if (report.progress.file !== this.progress.file) this.fileSince = now();
        this.progress = report.progress;
        return void this.work();
      case 'waiting':
        return void this.job.waiting();
      case 'matched':
        return void (this.matched = true);
      case 'output':
        return this.print(payload);
      case 'notice':
        return void notify(report.message);
      case 'sample':
        return void this.samples.add(payload);
      case 'failure':
        return void this.applyFailure(report);
      case 'rewrite':
        return void this.rewrites.begin(report.target);
      case 'content':
        return void this.rewrites.write(payload);
      case 'rewritten':
        return this.rewrites.commit(report);
      case 'done':
        if (report.error) throw XypcreError.fromRpc(report.error);
        return undefined;
    }
  }

  /** For a run that may take long: shows its progress, and lets the service have a subject that takes long. */
  watchProgress(input: StandardInput | undefined): void {
    if (this.watched) return;
    this.watched = true;
    this.terminalInUse = input?.isTerminal === true;
    this.job.subject = () => this.readSubject(this.progress.file, input);
    let sharedFile = -1;
    const timer = setInterval(() => {
      if (now() > SLOW_MS && !this.terminalInUse) showStatus(this.describeProgress());
      if (now() - this.fileSince < SLOW_MS || sharedFile === this.progress.file) return;
      sharedFile = this.progress.file;
      this.job.shareSubject();
    }, REDRAW_MS);
    this.job.defer(() => {
      clearInterval(timer);
      showStatus('');
    });
  }

  /** Waits until everything has been printed and written, and returns the exit status. */
  async finish(): Promise<number> {
    const { files, replacements } = await this.rewrites.settle();
    this.job.waiting();
    await this.output.flush();
    const { write, diff } = this.plan.flags;
    if (write && !diff && isTerminal(2))
      notify(`made ${countOf(replacements, 'replacement')} in ${countOf(files, 'file')}`);
    if (this.job.failure?.kind === 'match_limit') notify(`hint: ${DIAGNOSE_HINT}`);
    return this.failed ? EXIT.error : this.matched ? EXIT.success : EXIT.nothing;
  }

  private work(): void {
    this.job.working(this.progress.totalBytes || this.progress.bytes);
  }

  private print(chunks: Buffer[]): Promise<unknown> | undefined {
    this.terminalInUse ||= isTerminal(1);
    const backlog = chunks.map((chunk) => this.output.write(chunk)).at(-1);
    if (backlog) this.job.waiting();
    return backlog?.then(() => this.work());
  }

  private applyFailure({ message, error, line }: Extract<Report, { type: 'failure' }>): void {
    this.rewrites.abandon();
    this.fail(message);
    if (error.data.kind !== 'match_limit' || this.job.failure) return;
    this.job.failure = XypcreError.fromRpc(error);
    const subject = line ?? this.job.subject();
    this.job.subject = () => subject;
  }

  private fail(message: string): void {
    this.failed = true;
    notify(message);
  }

  private describeProgress(): string {
    const { file, bytes, totalBytes } = this.progress;
    const which = this.plan.files.length > 1 ? `file ${file + 1} of ${this.plan.files.length} ` : '';
    return `${which}${describeProgress(bytes, totalBytes)}, ${Math.round(now() / 1000)} s`;
  }

  /** Returns `undefined` if the text is too large, cannot be read a second time, or is searched line by line. */
  private readSubject(file: number, input: StandardInput | undefined): string | undefined {
    const { string, lines, encoding } = this.plan.flags;
    const path = this.plan.files[file];
    if (lines || path === undefined) return lines ? undefined : string;
    try {
      const stats = path === STANDARD_INPUT ? undefined : statSync(path);
      const bytes = stats
        ? stats.isFile() && stats.size <= KEPT_BYTES && readFileSync(path)
        : input?.whole(KEPT_BYTES);
      return bytes
        ? decodeFile(bytes, { codec: encoding === undefined ? undefined : codecNamed(encoding) }).text
        : undefined;
    } catch {
      return undefined;
    }
  }
}
