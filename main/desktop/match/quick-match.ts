import * as v from 'valibot';
import { codecNamed } from '../../../core/encodings/legacy-codecs.js';
import { decodeFile } from '../../../core/encodings/passage.js';
import type { OpenedJob } from '../../../protocol/bridge.js';
import { KEPT_DRAFT, type Draft } from '../../../protocol/draft.js';
import { KEPT_FOR_DIAGNOSIS, type History } from '../../jobs/history.js';
import type { JobBoard } from '../../jobs/job-board.js';
import { draftOf, inputOf } from '../../jobs/job-draft.js';
import type { AbortPrompt } from '../jobs/abort-prompt.js';
import { NOTHING, type PageHandlers } from '../windows/bridge.js';
import type { MainWindow } from '../windows/main-window.js';
import { PersistedState } from '../windows/persisted-state.js';

/**
 * Keeps quick match's draft in the main process, so that it outlives the window. It is saved to disk, except for the
 * subject.
 */
export class QuickMatch {
  private readonly kept = new PersistedState('quick-match.json', KEPT_DRAFT);
  private subject = '';
  private opened: OpenedJob | undefined;

  constructor(
    private readonly window: MainWindow,
    private readonly jobs: JobBoard,
    private readonly history: History,
    private readonly prompt: AbortPrompt,
  ) {}

  /** Opens a running or past job in quick match. The page fetches it with `job.take`, at once or when it has loaded. */
  openJob(id: number, wantsDiagnosis: boolean): void {
    const running = this.jobs.find(id);
    const input = running ? inputOf(running, KEPT_FOR_DIAGNOSIS) : this.history.input(id);
    if (!input) return;
    const { method = '', caller = '' } =
      running?.info() ?? this.history.list().find((job) => job.id === id) ?? {};
    this.opened = {
      id,
      method,
      caller,
      draft: draftOf(input),
      wantsDiagnosis,
      lacksSubject: input.subject === undefined,
    };
    // The page has a Kill button of its own, which the prompt would cover.
    if (wantsDiagnosis) this.prompt.answer([id], false);
    this.window.show('match');
    this.window.refresh();
  }

  handlers(): Pick<
    PageHandlers,
    'draft.get' | 'draft.keep' | 'job.open' | 'job.take' | 'job.shown' | 'search.waits' | 'file.decode'
  > {
    const from = this.window;
    return {
      'draft.get': { from, request: NOTHING, handle: () => this.draft() },
      'draft.keep': {
        from,
        request: KEPT_DRAFT,
        handle: ({ subject = this.subject, ...rest }) => {
          this.subject = subject;
          this.kept.write(rest);
        },
      },
      'job.open': {
        from,
        request: v.object({ id: v.number(), why: v.boolean() }),
        handle: ({ id, why }) => this.openJob(id, why),
      },
      'job.take': { from, request: NOTHING, handle: () => this.takeOpened() },
      'job.shown': {
        from,
        request: v.number(),
        handle(id) {
          from.shownJob = id;
        },
      },
      'search.waits': {
        from,
        request: NOTHING,
        handle: () => [...from.caller.jobs].some(({ state }) => state === 'queued'),
      },
      'file.decode': {
        from,
        request: v.object({ bytes: v.instance(Uint8Array), encoding: v.optional(v.string()) }),
        handle: ({ bytes, encoding }) =>
          decodeFile(Buffer.from(bytes), { codec: encoding ? codecNamed(encoding) : undefined }),
      },
    };
  }

  private draft(): Draft | undefined {
    const kept = this.kept.read();
    return kept && { ...kept, subject: this.subject };
  }

  private takeOpened(): OpenedJob | undefined {
    const { opened } = this;
    this.opened = undefined;
    return opened;
  }
}
