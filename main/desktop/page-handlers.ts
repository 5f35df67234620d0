import { clipboard, shell } from 'electron';
import * as v from 'valibot';
import { asJson } from '../../core/runtime/raw-json.js';
import { PROMPT_ANSWERS, type AppState } from '../../protocol/bridge.js';
import { VIEWS } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import type { Service } from '../service.js';
import { scriptFolders } from './connect/script-folders.js';
import type { AbortPrompt } from './jobs/abort-prompt.js';
import type { Monitor } from './jobs/monitor.js';
import { hintsHandler } from './match/hints.js';
import type { QuickMatch } from './match/quick-match.js';
import { renameHandlers } from './rename/handlers.js';
import type { RenameSession } from './rename/session.js';
import type { Updater } from './updates/updater.js';
import { NOTHING, type PageHandlers } from './windows/bridge.js';
import type { MainWindow } from './windows/main-window.js';
import type { Notices } from './windows/notices.js';

interface Parts {
  service: Service;
  window: MainWindow;
  monitor: Monitor;
  quickMatch: QuickMatch;
  prompt: AbortPrompt;
  notices: Notices;
  updater: Updater;
  renaming: RenameSession;
}

/** What each channel of the bridge does. */
export function pageHandlers(parts: Parts): PageHandlers {
  const { service, window, monitor, quickMatch, prompt, notices, updater, renaming } = parts;
  const folders = scriptFolders(service.host.home);
  const state = (): AppState => ({
    settings: service.settings.current,
    patterns: service.patterns.list,
    status: service.status(),
    update: updater.hasFeed ? updater.state : undefined,
    folders,
    platform: process.platform,
    engineOverride: process.env.XYPCRE_ENGINE || undefined,
  });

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
    'view.keep': {
      from: window,
      request: v.picklist(VIEWS),
      handle: (view) => window.keepView(view),
    },
    'shortcut.record': {
      from: window,
      request: v.boolean(),
      handle: (isRecording) => {
        window.isRecordingShortcut = isRecording;
      },
    },
    ...monitor.handlers(),
    ...quickMatch.handlers(),
    hints: hintsHandler(window, service),
    ...renameHandlers(window, renaming, service.call),
    'folder.open': {
      from: window,
      request: v.picklist(['state', 'modules', 'include', 'command']),
      handle: (name) => void shell.openPath(folders[name] ?? folders.state),
    },
    'clipboard.write': { from: window, request: v.string(), handle: (text) => clipboard.writeText(text) },
    'token.copy': { from: window, request: NOTHING, handle: () => clipboard.writeText(service.token.value) },
    'update.check': { from: window, request: NOTHING, handle: () => updater.check() },
    'update.install': { from: window, request: NOTHING, handle: () => updater.restartWhenIdle() },
    'prompt.jobs': { from: prompt, request: NOTHING, handle: () => prompt.list() },
    'prompt.answer': {
      from: prompt,
      request: v.object({ ids: v.array(v.number()), answer: v.picklist(PROMPT_ANSWERS) }),
      handle: ({ ids, answer }) => prompt.answer(ids, answer),
    },
    'prompt.why': {
      from: prompt,
      request: v.number(),
      handle(id) {
        prompt.answer([id], 'wait');
        monitor.showWhy(id);
      },
    },
    'prompt.cure': {
      from: prompt,
      request: v.number(),
      handle(id) {
        monitor.cure(id);
        prompt.refresh();
      },
    },
    'prompt.cureFromNowOn': {
      from: prompt,
      request: v.boolean(),
      async handle(cure) {
        await service.settings.set({ cure });
        if (cure) for (const { id } of prompt.list()) monitor.cure(id);
      },
    },
    'notice.get': { from: notices, request: NOTHING, handle: () => notices.current },
    'notice.fit': { from: notices, request: v.number(), handle: (height) => notices.fit(height) },
    'notice.answer': {
      from: notices,
      request: v.object({ accepted: v.boolean() }),
      handle: ({ accepted }) => notices.answer(accepted),
    },
  };
}
