import type { JobInfo } from '../../protocol/contract.js';
import type { ServiceJob } from '../jobs/job.js';
import type { Service } from '../service.js';
import { PageWindow } from './page-window.js';

/** Asks whether to abort slow jobs: all of them in one window, which goes when the last is answered or ends. */
export class AbortPrompt extends PageWindow {
  private readonly asked = new Map<number, ServiceJob>();

  constructor(private readonly service: Service) {
    super();
    service.jobs.on('slow', (job) => {
      this.asked.set(job.id, job);
      this.update();
    });
    service.jobs.on('end', (job) => {
      if (this.asked.delete(job.id)) this.update();
    });
  }

  list(): JobInfo[] {
    return [...this.asked.values()].map((job) => job.info());
  }

  answer(ids: number[], abort: boolean): void {
    for (const id of ids) if (this.asked.delete(id) && abort) this.service.jobs.kill(id);
    this.update();
  }

  private update(): void {
    if (this.asked.size === 0) return this.close();
    if (this.window) return this.refresh();
    // Closing it is to keep waiting.
    this.createPopup('prompt', 'top', { title: 'xypcre: slow job', width: 440, height: 216 }).on(
      'close',
      () => this.asked.clear(),
    );
  }
}
