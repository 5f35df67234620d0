import { screen, type Point } from 'electron';
import type { JobInfo } from '../../../protocol/contract.js';
import type { ServiceJob } from '../../jobs/job.js';
import type { Service } from '../../service.js';
import type { MainWindow } from '../windows/main-window.js';
import { PageWindow } from '../windows/page-window.js';
import { cornerFor } from '../windows/placement.js';

const SIZE = { width: 440, height: 216 };

/**
 * The pop-up that asks whether to kill slow jobs. It lists all of them, and closes when the last has ended or been
 * answered.
 */
export class AbortPrompt extends PageWindow {
  private readonly asked = new Map<number, ServiceJob>();

  constructor(
    private readonly service: Service,
    private readonly mainWindow: MainWindow,
  ) {
    super();
    service.jobs.on('slow', (job) => {
      if (mainWindow.shows(job)) return;
      this.asked.set(job.id, job);
      this.update();
    });
    service.jobs.on('end', (job) => {
      if (this.asked.delete(job.id)) this.update();
    });
    mainWindow.onPlaced = () => {
      const { x, y } = this.place();
      this.window?.setPosition(x, y);
    };
  }

  list(): JobInfo[] {
    return [...this.asked.values()].map((job) => job.info());
  }

  answer(ids: number[], kill: boolean): void {
    for (const id of ids) if (this.asked.delete(id) && kill) this.service.jobs.kill(id);
    this.update();
  }

  protected override get page(): string {
    return 'prompt';
  }

  private place(): Point {
    return cornerFor(SIZE, screen.getPrimaryDisplay().workArea, 'top', this.mainWindow.buttonsArea);
  }

  private update(): void {
    if (this.asked.size === 0) return this.close();
    if (this.window) return this.refresh();
    // Closing the window means "keep waiting".
    this.createPopup({ title: 'xypcre: slow job', ...SIZE, ...this.place() }).on('close', () =>
      this.asked.clear(),
    );
  }
}
