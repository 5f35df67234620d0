import * as v from 'valibot';
import { patternOptionsOf, type HintsTask } from '../../../core/functions/task.js';
import type { Hint } from '../../../protocol/contract.js';
import { PATTERN_DRAFT_ENTRIES } from '../../../protocol/draft.js';
import { unwrap } from '../../../protocol/values.js';
import { runJob } from '../../handlers.js';
import type { Service } from '../../service.js';
import type { PageHandler } from '../windows/bridge.js';
import type { MainWindow } from '../windows/main-window.js';

/** Answers a page's request for hints. They run in a worker, because PCRE2 tries each fix. */
export function hintsHandler(window: MainWindow, service: Service): PageHandler<'hints'> {
  return {
    from: window,
    request: v.object({
      draft: v.object(PATTERN_DRAFT_ENTRIES),
      use: v.picklist(['search', 'replace', 'rename']),
      outcome: v.picklist(['invalid', 'untried', 'unmatched', 'matched']),
      subjects: v.array(v.string()),
    }),
    async handle({ draft, use, outcome, subjects }) {
      const { pattern, replace, mode, max } = draft;
      const task: HintsTask = {
        ...patternOptionsOf(draft),
        method: 'hints',
        pattern,
        outcome,
        replacement: use === 'search' ? undefined : { replace, mode, max },
        isRename: use === 'rename',
        surface: 'app',
      };
      return unwrap(
        await runJob(service, task, subjects, { caller: window.caller, requestId: null }),
      ) as Hint[];
    },
  };
}
