import * as v from 'valibot';
import { codecNamed } from '../../../core/encodings/legacy-codecs.js';
import { decodeFile } from '../../../core/encodings/passage.js';
import { KEPT_DRAFT, type Draft } from '../../../protocol/draft.js';
import { draftOf } from '../../jobs/job-draft.js';
import type { Monitor } from '../jobs/monitor.js';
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
  private isUnfinished = false;
  private pending: Partial<Draft> | undefined;

  constructor(
    private readonly window: MainWindow,
    private readonly monitor: Monitor,
  ) {}

  /** Shows quick match with a change to its draft. The page fetches that with `draft.take`, at once or when it has loaded. */
  openWith(change: Partial<Draft>): void {
    this.pending = change;
    this.window.show('match');
    this.window.refresh();
  }

  handlers(): Pick<
    PageHandlers,
    Extract<keyof PageHandlers, `draft.${string}`> | 'job.open' | 'search.waits' | 'file.decode'
  > {
    const from = this.window;
    return {
      'draft.get': {
        from,
        request: NOTHING,
        handle: () => ({ draft: this.draft(), isUnfinished: this.isUnfinished }),
      },
      'draft.keep': {
        from,
        request: KEPT_DRAFT,
        handle: ({ subject = this.subject, ...rest }) => {
          this.subject = subject;
          this.kept.write(rest);
        },
      },
      'draft.unfinished': {
        from,
        request: v.boolean(),
        handle: (isUnfinished) => {
          this.isUnfinished = isUnfinished;
        },
      },
      'draft.take': { from, request: NOTHING, handle: () => this.takePending() },
      'job.open': {
        from,
        request: v.number(),
        handle: (id) => {
          const input = this.monitor.inputOf(id);
          if (input) this.openWith(draftOf(input));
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

  private takePending(): Partial<Draft> | undefined {
    const { pending } = this;
    this.pending = undefined;
    return pending;
  }
}
