import * as v from 'valibot';
import { patternOptionsOf, type WhyTask } from '../../../core/functions/task.js';
import { OneTaskWorker } from '../../../core/worker/one-task-worker.js';
import type { AskedJob, JobsSnapshot, Why } from '../../../protocol/bridge.js';
import { KEPT_DRAFT, type Draft } from '../../../protocol/draft.js';
import { XypcreError } from '../../../protocol/errors.js';
import { inputOf, type JobInput } from '../../jobs/job-draft.js';
import type { Caller } from '../../jobs/job.js';
import type { Service } from '../../service.js';
import { NOTHING, type PageHandlers } from '../windows/bridge.js';
import type { MainWindow } from '../windows/main-window.js';
import { History, KEPT_FOR_DIAGNOSIS } from './history.js';
import { rowOf } from './job-row.js';

const LISTED_JOBS = 200;
/** A job gets a row only after this long, or a busy script would make the list jump with every call in flight. */
const LISTED_AFTER_MS = 250;
/** The jobs that check a saved pattern, and the command's quick runs, which its own job stands for. */
const UNLISTED_METHODS = ['patterns.save', 'command.run'];

/** What the Jobs view shows, and its "Why?". */
export class Monitor {
  private readonly history = new History();
  private asked: number | undefined;

  /** `ownCallers` make a job of every keystroke, so theirs stay out of the history. */
  constructor(
    private readonly service: Service,
    private readonly window: MainWindow,
    ownCallers: Caller[],
  ) {
    service.jobs.on('end', (job, error) => {
      const { caller, method } = job.spec;
      if (!ownCallers.includes(caller) && !UNLISTED_METHODS.includes(method)) this.history.add(job, error);
    });
  }

  /** The pattern, options and subject of a running or past job. */
  inputOf(id: number): JobInput | undefined {
    const running = this.service.jobs.find(id);
    return running ? inputOf(running, KEPT_FOR_DIAGNOSIS) : this.history.find(id)?.input;
  }

  cure(id: number): void {
    void this.service.jobs.find(id)?.curing?.start();
    this.window.refresh();
  }

  showWhy(id: number): void {
    this.asked = id;
    this.window.show('jobs');
    this.window.refresh();
  }

  handlers(): Pick<PageHandlers, 'jobs' | 'jobs.clear' | 'job.cure' | 'job.takeAsked' | 'why'> {
    const from = this.window;
    const draft = v.object({ ...KEPT_DRAFT.entries, subject: v.string() });
    return {
      jobs: { from, request: NOTHING, handle: () => this.snapshot() },
      'jobs.clear': {
        from,
        request: NOTHING,
        handle: () => {
          this.history.clear();
          from.refresh();
        },
      },
      'job.cure': { from, request: v.number(), handle: (id) => this.cure(id) },
      'job.takeAsked': {
        from,
        request: NOTHING,
        handle: () => {
          const { asked } = this;
          this.asked = undefined;
          return asked;
        },
      },
      why: {
        from,
        request: v.union([v.object({ key: v.number() }), draft]),
        handle: (about) => this.answerWhy(about),
      },
    };
  }

  private snapshot(): JobsSnapshot {
    const now = Date.now();
    const jobs = this.service.jobs
      .list()
      .filter(({ calledAt }) => Math.abs(now - calledAt) >= LISTED_AFTER_MS)
      .sort((a, b) => Number(a.state === 'queued') - Number(b.state === 'queued'));
    return { rows: [...jobs.slice(0, LISTED_JOBS).map(rowOf), ...this.history.rows()], active: jobs.length };
  }

  /** It is no job, and has a worker of its own: it must not wait behind the hung jobs, or be killed with them. */
  private async answerWhy(about: AskedJob | Draft): Promise<Why> {
    const curedBy = 'key' in about && this.history.find(about.key)?.curedBy;
    if (curedBy) return curedBy;
    const input =
      'key' in about ? this.inputOf(about.key) : { ...about, options: { ...about, each: undefined } };
    if (input?.subject === undefined)
      throw new XypcreError(
        'bad_params',
        'The subject of this job is not at hand. Open its pattern in quick match, and give it the subject there.',
        { param: 'string' },
      );
    const { pattern, options, subject } = input;
    const task: WhyTask = { ...patternOptionsOf(options), method: 'why', pattern, each: options.each };
    const worker = new OneTaskWorker(this.service.pool.options, { task }, subject);
    const { result } = await worker.answer.finally(() => worker.process.kill());
    return result.parse() as Why;
  }
}
