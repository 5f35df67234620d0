import * as v from 'valibot';
import { codecNamed } from '../../../core/encodings/legacy-codecs.js';
import { decodeFile } from '../../../core/encodings/passage.js';
import type { SubjectFile } from '../../../protocol/bridge.js';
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
  private opened: { file: SubjectFile; text: string } | undefined;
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
    Extract<keyof PageHandlers, `draft.${string}`> | 'job.open' | 'search.waits' | 'file.decode' | 'file.kept'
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
        handle: ({ subject, ...rest }) => {
          if (subject !== undefined && subject !== this.opened?.text) this.opened = undefined;
          this.subject = subject ?? this.subject;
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
        request: v.object({
          name: v.string(),
          path: v.string(),
          bytes: v.instance(Uint8Array),
          encoding: v.string(),
        }),
        handle: (file) => {
          const codec = file.encoding ? codecNamed(file.encoding) : undefined;
          const decoded = decodeFile(Buffer.from(file.bytes), { codec });
          this.opened = { file: { ...file, encoding: decoded.encoding }, text: decoded.text };
          return decoded;
        },
      },
      'file.kept': {
        from,
        request: NOTHING,
        handle: () => (this.opened?.text === this.subject ? this.opened.file : undefined),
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
