import { clipboard } from 'electron';
import * as v from 'valibot';
import { decodeFile } from '../../core/files/passage.js';
import type { AppState, Draft, JobsSnapshot } from '../../protocol/bridge.js';
import { ACTIONS, REPLACE_MODES } from '../../protocol/contract.js';
import { asJson } from '../../protocol/raw-json.js';
import { History } from '../jobs/history.js';
import type { Service } from '../service.js';
import type { AbortPrompt } from './abort-prompt.js';
import type { PageHandlers } from './bridge.js';
import type { MainWindow } from './main-window.js';
import type { Notices } from './notices.js';
import type { Updater } from './updater.js';

const LISTED_JOBS = 200;

const nothing = v.undefined();
const draftSchema = v.object({
  pattern: v.string(),
  subject: v.string(),
  action: v.picklist(ACTIONS),
  replace: v.string(),
  mode: v.picklist(REPLACE_MODES),
});

interface Parts {
  service: Service;
  window: MainWindow;
  prompt: AbortPrompt;
  notices: Notices;
  updater: Updater;
}

/** What each channel of the bridge does. */
export function pageHandlers({ service, window, prompt, notices, updater }: Parts): PageHandlers {
  // Quick match makes a job of every keystroke, and saving a pattern one of its trial.
  const history = new History(
    service.jobs,
    ({ spec }) => spec.caller !== window.caller && spec.method !== 'patterns.save',
  );
  let draft: Draft | undefined;

  const state = (): AppState => ({
    settings: service.settings.current,
    patterns: service.patterns.list,
    status: service.status(),
    update: updater.state,
    home: service.host.home,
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
        const result = await service.call(method, params, { caller: window.caller, requestId: id });
        // The monitor shows the outcome of its own kills at once.
        if (method.startsWith('jobs.')) window.refresh();
        return asJson(result).joined().toString();
      },
    },
    state: { from: window, request: nothing, handle: state },
    jobs: { from: window, request: nothing, handle: snapshot },
    'history.open': { from: window, request: v.number(), handle: (id) => history.draft(id) },
    'draft.get': { from: window, request: nothing, handle: () => draft },
    'draft.keep': { from: window, request: draftSchema, handle: (kept) => void (draft = kept) },
    'file.decode': {
      from: window,
      request: v.instance(Uint8Array),
      handle: (bytes) => decodeFile(Buffer.from(bytes)),
    },
    'clipboard.read': { from: window, request: nothing, handle: () => clipboard.readText() },
    'clipboard.write': { from: window, request: v.string(), handle: (text) => clipboard.writeText(text) },
    'token.copy': { from: window, request: nothing, handle: () => clipboard.writeText(service.token.value) },
    'update.check': { from: window, request: nothing, handle: () => updater.check() },
    'update.install': { from: window, request: nothing, handle: () => updater.restartWhenIdle() },
    'prompt.jobs': { from: prompt, request: nothing, handle: () => prompt.list() },
    'prompt.answer': {
      from: prompt,
      request: v.object({ ids: v.array(v.number()), abort: v.boolean() }),
      handle: ({ ids, abort }) => prompt.answer(ids, abort),
    },
    'notice.get': { from: notices, request: nothing, handle: () => notices.current },
    'notice.answer': {
      from: notices,
      request: v.object({ accepted: v.boolean() }),
      handle: ({ accepted }) => notices.answer(accepted),
    },
  };
}
