import { rmSync } from 'node:fs';
import { effectiveSettings, engineOptions, readStored, settingsFile } from '../../core/settings/stored.js';
import type { Settings } from '../../protocol/contract.js';
import { findService, stateFolder } from '../../protocol/discovery.js';
import { XypcreError } from '../../protocol/errors.js';
import { checkParams } from '../../protocol/methods.js';
import { toTask } from '../../protocol/task.js';
import type { Client } from '../../client/client.js';
import { EXIT } from '../commands.js';
import type { FileWorker, Plan, Progress, Report } from './file-messages.js';
import { OwnJob } from './own-job.js';
import type { PatternRequest } from './request.js';
import { describeProgress, ProgressLine } from '../output/progress-line.js';
import { notify, notifySlow, reportError } from '../output/terminal.js';

const PROGRESS_AFTER_MS = 1000;
const REDRAW_MS = 200;
const SIGNAL_STATUS = { SIGINT: EXIT.interrupted, SIGTERM: 143, SIGHUP: 129 };

/**
 * Runs a command in a worker of its own, which reads the input and writes the output itself: no large subject
 * or result is copied between processes. This process stays free for signals, clocks and the service.
 */
export async function runInOwnWorker(request: PatternRequest, worker: FileWorker): Promise<number> {
  const { method, params, files, style, flags } = request;
  const home = stateFolder();
  const { stored, faults } = readStored(home);
  if (faults.length > 0)
    notify(`${settingsFile(home)} is damaged (${faults.join('; ')}); using what is sound in it`);
  const settings = effectiveSettings(stored);
  const task = toTask(
    method,
    checkParams(method, { ...params, string: '' }),
    stored.patterns,
  ) as Plan['task'];

  const { status, error } = await new Supervisor(
    worker,
    { task, engine: engineOptions(settings), files, style, flags },
    settings,
  ).outcome;
  if (error && status === EXIT.error) reportError(error, task.pattern);
  return status;
}

async function connectIfRunning(): Promise<Client | undefined> {
  if (!findService(stateFolder())) return undefined;
  const { connect } = await import('../../client/index.js');
  return connect({ name: 'xypcre command' }).catch(() => undefined);
}

interface Outcome {
  status: number;
  error?: XypcreError;
}

class Supervisor {
  readonly outcome: Promise<Outcome>;
  private readonly job: OwnJob;
  private readonly line = new ProgressLine();
  private readonly startedAt = performance.now();
  private finish!: (outcome: Outcome) => void;
  private progress: Progress | undefined;
  /** Input is being typed, or results printed, where the progress line would go. */
  private terminalInUse = false;
  private temporary: string | undefined;

  constructor(
    private readonly worker: FileWorker,
    private readonly plan: Plan,
    settings: Settings,
  ) {
    const fail = (error: XypcreError): void => this.finish({ status: EXIT.error, error });
    this.outcome = new Promise<Outcome>((resolve) => (this.finish = resolve)).then((outcome) =>
      this.cleanUp(outcome),
    );
    for (const [signal, status] of Object.entries(SIGNAL_STATUS)) {
      process.on(signal, () => this.finish({ status, error: new XypcreError('killed', 'interrupted') }));
    }

    worker.listener = { onFrame: ({ header }) => this.receive(header), onCrash: fail };
    worker.send(plan);

    const { method, pattern, timeoutMs = settings.timeoutMs } = plan.task;
    this.job = new OwnJob(
      { method, pattern, timeoutMs, promptSeconds: settings.promptSeconds },
      connectIfRunning(),
      {
        onSlow: (elapsedMs) => {
          this.line.clear();
          notifySlow(elapsedMs);
        },
        onAbort: fail,
      },
    );
    setInterval(() => this.draw(), REDRAW_MS).unref();
  }

  private receive(report: Report): void {
    switch (report.type) {
      case 'working':
        this.progress = report.progress;
        return this.job.working(report.progress.totalBytes || report.progress.bytes);
      case 'waiting':
        this.terminalInUse ||= report.forTerminal;
        return this.job.waiting();
      case 'notice':
        this.line.clear();
        return notify(report.message);
      case 'temporary':
        this.temporary = report.path;
        return;
      case 'done':
        return this.finish({
          status: report.status,
          error: report.error && XypcreError.fromRpc(report.error),
        });
    }
  }

  private draw(): void {
    const elapsedMs = performance.now() - this.startedAt;
    if (!this.progress || this.terminalInUse || elapsedMs < PROGRESS_AFTER_MS) return;
    const { file, bytes, totalBytes } = this.progress;
    const which = this.plan.files.length > 1 ? `file ${file + 1} of ${this.plan.files.length} ` : '';
    this.line.show(`${which}${describeProgress(bytes, totalBytes)}, ${Math.round(elapsedMs / 1000)} s`);
  }

  private async cleanUp(outcome: Outcome): Promise<Outcome> {
    this.progress = undefined;
    if (!this.terminalInUse) this.line.clear();
    await Promise.all([this.worker.kill(), this.job.end(outcome.error)]);
    if (this.temporary) rmSync(this.temporary, { force: true });
    return outcome;
  }
}
