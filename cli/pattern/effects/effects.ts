import type { Plan, Report, ReportOf } from '../../../core/run/plan.js';
import { XypcreError } from '../../../protocol/errors.js';
import { EXIT } from '../../commands.js';
import type { Flags } from '../../flags.js';
import type { CommandJob } from '../../job.js';
import { countOf } from '../../output/counts.js';
import { DIAGNOSE_HINT, notifyHint } from '../../output/errors.js';
import { StandardOutput } from '../../output/standard-output.js';
import { notify, notifyIfTerminal } from '../../output/terminal.js';
import { FileWriter } from './file-writer.js';

/** Carries out a run's reports: prints output, rewrites files, and tracks the exit status. */
export class Effects {
  /** The run's last report. */
  ending: ReportOf<'done'> | undefined;
  /** What `-r` has left out. */
  readonly passedOver = { hiddenOrIgnored: 0, binary: 0 };
  private readonly output = new StandardOutput();
  private readonly writer: FileWriter;
  private failed = false;

  constructor(
    private readonly action: Plan['action'],
    private readonly job: CommandJob,
    private readonly flags: Flags,
  ) {
    this.writer = new FileWriter(flags.backup === true, (message) => this.fail(message));
    job.defer(async (error) => {
      await this.writer.close();
      const wasCutShort = error !== undefined && !XypcreError.from(error).kind.startsWith('bad_');
      if (wasCutShort && action === 'write') notify(this.writer.describeStop());
    });
  }

  /** Carries out one report. If this returns a promise, the caller should wait for it before the next. */
  apply(report: Report, payload: Buffer[] = []): Promise<unknown> | undefined {
    switch (report.type) {
      case 'output':
        return payload.map((chunk) => this.output.write(chunk)).at(-1);
      case 'notice':
        notify(report.message);
        break;
      case 'rewrite':
        this.writer.begin(report);
        break;
      case 'content':
        this.writer.write(payload);
        break;
      case 'rewritten':
        return this.writer.commit(report);
      case 'failure':
        this.writer.abandon();
        this.fail(report.message);
        break;
      case 'binary':
        this.writer.abandon();
        this.passedOver.binary++;
        break;
      case 'done':
        this.ending = report;
        break;
      case 'error':
        throw XypcreError.fromRpc(report.error);
    }
    return undefined;
  }

  /** Waits until everything has been printed and written, and returns the exit status. */
  async finish(): Promise<number> {
    await this.writer.close();
    this.job.waiting();
    await this.output.flush();
    if (this.action === 'write')
      (this.flags.recursive ? notify : notifyIfTerminal)(this.writer.describeEnd());
    if (!this.ending?.matched) this.hintAtPassedOver();
    if (this.job.failure?.kind === 'match_limit') notify(`hint: ${DIAGNOSE_HINT}`);
    return this.failed ? EXIT.error : this.ending?.matched ? EXIT.success : EXIT.nothing;
  }

  fail(message: string): void {
    this.failed = true;
    notify(message);
  }

  private hintAtPassedOver(): void {
    const { hiddenOrIgnored, binary } = this.passedOver;
    const parts = [
      hiddenOrIgnored && `${countOf(hiddenOrIgnored, 'hidden or ignored item')}, which --all takes in`,
      binary && `${countOf(binary, 'binary file')}, which even --all leaves out`,
    ].filter(Boolean);
    if (parts.length > 0)
      notifyHint({ kind: 'passed_over', message: `-r passed over ${parts.join(', and ')}.` });
  }
}
