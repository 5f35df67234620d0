import { clipboard } from 'electron';
import * as v from 'valibot';
import { asJson } from '../../core/runtime/raw-json.js';
import type { AppState, JobsSnapshot } from '../../protocol/bridge.js';
import { VIEWS } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import { History } from '../jobs/history.js';
import type { Service } from '../service.js';
import { scriptFolders } from './connect/script-folders.js';
import type { AbortPrompt } from './jobs/abort-prompt.js';
import { hintsHandler } from './match/hints.js';
import { QuickMatch } from './match/quick-match.js';
import { renameHandlers } from './rename/handlers.js';
import type { RenameSession } from './rename/session.js';
import type { Updater } from './updates/updater.js';
import { NOTHING, type PageHandlers } from './windows/bridge.js';
import type { MainWindow } from './windows/main-window.js';
import type { Notices } from './windows/notices.js';

const LISTED_JOBS = 200;

interface Parts {
  service: Service;
  window: MainWindow;
  prompt: AbortPrompt;
  notices: Notices;
  updater: Updater;
  renaming: RenameSession;
}

/** What each channel of the bridge does. */
export function pageHandlers({ service, window, prompt, notices, updater, renaming }: Parts): PageHandlers {
  // Keep the app's own jobs out of the history: searches while typing, the check of a saved pattern, and the command's
  // quick runs.
  const history = new History(
    service.jobs,
    ({ spec }) =>
      spec.caller !== window.caller &&
      spec.caller !== renaming.caller &&
      !['patterns.save', 'command.run'].includes(spec.method),
  );
  const quickMatch = new QuickMatch(window, service.jobs, history, prompt);

  const folders = scriptFolders(service.host.home);
  const state = (): AppState => ({
    settings: service.settings.current,
    patterns: service.patterns.list,
    status: service.status(),
    update: updater.state,
    folders,
    platform: process.platform,
    engineOverride: process.env.XYPCRE_ENGINE || undefined,
  });
  const snapshot = (): JobsSnapshot => {
    const jobs = service.jobs
      .list()
      .sort((a, b) => Number(a.state === 'queued') - Number(b.state === 'queued'));
    return {
      jobs: jobs.slice(0, LISTED_JOBS).map((job) => job.info()),
      total: jobs.length,
      history: history.list(),
    };
  };

  return {
    call: {
      from: window,
      request: v.object({ id: v.number(), method: v.string(), params: v.looseObject({}) }),
      async handle({ id, method, params }) {
        // With this method a page could put any path into the Rename view.
        if (method === 'window.open') throw new XypcreError('refused', 'a page may not use that method');
        const result = await service.call(method, params, { caller: window.caller, requestId: id });
        // The monitor shows the outcome of its own kills at once.
        if (method.startsWith('jobs.')) window.refresh();
        return asJson(result).joined().toString();
      },
    },
    state: { from: window, request: NOTHING, handle: state },
    jobs: { from: window, request: NOTHING, handle: snapshot },
    'view.keep': {
      from: window,
      request: v.picklist(VIEWS),
      handle: (view) => {
        window.view = view;
      },
    },
    ...quickMatch.handlers(),
    hints: hintsHandler(window, service),
    ...renameHandlers(window, renaming, service.call),
    'clipboard.read': { from: window, request: NOTHING, handle: () => clipboard.readText() },
    'clipboard.write': { from: window, request: v.string(), handle: (text) => clipboard.writeText(text) },
    'token.copy': { from: window, request: NOTHING, handle: () => clipboard.writeText(service.token.value) },
    'update.check': { from: window, request: NOTHING, handle: () => updater.check() },
    'update.install': { from: window, request: NOTHING, handle: () => updater.restartWhenIdle() },
    'prompt.jobs': { from: prompt, request: NOTHING, handle: () => prompt.list() },
    'prompt.answer': {
      from: prompt,
      request: v.object({ ids: v.array(v.number()), kill: v.boolean() }),
      handle: ({ ids, kill }) => prompt.answer(ids, kill),
    },
    'prompt.why': { from: prompt, request: v.number(), handle: (id) => quickMatch.openJob(id, true) },
    'notice.get': { from: notices, request: NOTHING, handle: () => notices.current },
    'notice.fit': { from: notices, request: v.number(), handle: (height) => notices.fit(height) },
    'notice.answer': {
      from: notices,
      request: v.object({ accepted: v.boolean() }),
      handle: ({ accepted }) => notices.answer(accepted),
    },
  };
}
