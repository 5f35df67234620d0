import { screen, type Rectangle } from 'electron';
import type { JobRow, PromptAnswer } from '../../../protocol/bridge.js';
import type { ServiceJob } from '../../jobs/job.js';
import type { Service } from '../../service.js';
import type { MainWindow } from '../windows/main-window.js';
import { PageWindow } from '../windows/page-window.js';
import { cornerFor } from '../windows/placement.js';
import { rowOf } from './job-row.js';

const [WIDTH, HEIGHT] = [480, 210];
/** The prompt grows by a row for each further job, up to a few. */
const [ROW_HEIGHT, MAX_ROWS] = [50, 4];

/**
 * The pop-up that asks whether to kill slow jobs. It lists all of them, and closes when the last has ended or been
 * answered.
 */
export class AbortPrompt extends PageWindow {
  private readonly asked = new Map<number, ServiceJob>();
  /** Jobs that the user has answered. Their own clock no longer brings the prompt. */
  private readonly answered = new WeakSet<ServiceJob>();

  constructor(
    private readonly service: Service,
    private readonly mainWindow: MainWindow,
  ) {
    super();
    service.jobs.on('slow', (job) => {
      if (!this.answered.has(job)) this.ask(job);
    });
    service.jobs.on('end', (job) => {
      if (this.asked.delete(job.id)) this.update();
    });
    mainWindow.onChange = () => {
      for (const job of this.asked.values()) if (mainWindow.shows(job)) this.asked.delete(job.id);
      if (this.asked.size === 0) return this.close();
      this.fit();
    };
  }

  list(): JobRow[] {
    return [...this.asked.values()].map(rowOf);
  }

  answer(ids: number[], answer: PromptAnswer): void {
    for (const job of ids.flatMap((id) => this.asked.get(id) ?? [])) this.settle(job, answer);
    this.update();
  }

  protected override get page(): string {
    return 'prompt';
  }

  private bounds(): Rectangle {
    const size = { width: WIDTH, height: HEIGHT + ROW_HEIGHT * (Math.min(this.asked.size, MAX_ROWS) - 1) };
    return {
      ...size,
      ...cornerFor(size, screen.getPrimaryDisplay().workArea, 'top', this.mainWindow.buttonsArea),
    };
  }

  private fit(): void {
    const { x, y, width, height } = this.bounds();
    this.window?.setPosition(x, y);
    this.window?.setContentSize(width, height);
  }

  private ask(job: ServiceJob): void {
    if (this.mainWindow.shows(job)) return;
    this.asked.set(job.id, job);
    this.update();
  }

  private settle(job: ServiceJob, answer: PromptAnswer): void {
    this.asked.delete(job.id);
    this.answered.add(job);
    if (answer === 'kill') this.service.jobs.kill(job.id);
    if (answer !== 'wait') return;
    // The interval counts from the answer.
    const { id } = job;
    setTimeout(() => {
      const running = this.service.jobs.find(id);
      if (!running) return;
      this.answered.delete(running);
      this.ask(running);
    }, this.service.jobs.promptMs()).unref();
  }

  private update(): void {
    if (this.asked.size === 0) return this.close();
    if (this.window) {
      this.fit();
      return this.refresh();
    }
    // Closing the window means "keep waiting".
    this.createPopup({ title: 'xypcre: slow job', ...this.bounds() }).on('close', () =>
      this.asked.forEach((job) => this.settle(job, 'wait')),
    );
  }
}
