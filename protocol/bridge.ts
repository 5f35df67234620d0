import type { Action, JobInfo, ReplaceMode, SavedPattern, Settings, Status, View } from './contract.js';
import type { ErrorKind, RpcError } from './errors.js';

/** All that passes between the pages and the main process. */

/** What quick match shows. */
export interface Draft {
  pattern: string;
  subject: string;
  action: Action;
  replace: string;
  mode: ReplaceMode;
}

export interface PastJob extends Omit<JobInfo, 'state'> {
  outcome: 'done' | ErrorKind;
  /** It was small enough to keep for quick match. */
  reopens: boolean;
}

export interface JobsSnapshot {
  /** The first few hundred of `total`, the running ones before all others. */
  jobs: JobInfo[];
  total: number;
  /** Newest first. */
  history: PastJob[];
}

export interface UpdateState {
  phase: 'idle' | 'checking' | 'downloading' | 'ready' | 'restarting' | 'failed';
  message: string;
  percent?: number;
}

export interface AppState {
  settings: Settings;
  patterns: SavedPattern[];
  status: Status;
  update: UpdateState;
  home: string;
  platform: string;
  /** `XYPCRE_ENGINE`, which overrides the setting. */
  engineOverride: string | undefined;
}

export interface Notice {
  title: string;
  text: string;
  /** The label of its one button. */
  action?: string;
}

/** Each channel, with its request and its reply. */
export interface Channels {
  /** A method of the service. The result stays JSON, which crosses the bridge much faster than many objects. */
  call: [{ id: number; method: string; params: object }, string];
  state: [undefined, AppState];
  jobs: [undefined, JobsSnapshot];
  'history.open': [number, Draft | undefined];
  'draft.get': [undefined, Draft | undefined];
  'draft.keep': [Draft, void];
  'file.decode': [Uint8Array, { text: string; notice?: string }];
  'clipboard.read': [undefined, string];
  'clipboard.write': [string, void];
  'token.copy': [undefined, void];
  'update.check': [undefined, void];
  'update.install': [undefined, void];
  'prompt.jobs': [undefined, JobInfo[]];
  'prompt.answer': [{ ids: number[]; abort: boolean }, void];
  'notice.get': [undefined, Notice | undefined];
  'notice.answer': [{ accepted: boolean }, void];
}

export type Channel = keyof Channels;
export type RequestOf<C extends Channel> = Channels[C][0];
export type ReplyOf<C extends Channel> = Channels[C][1];

/** The page is to ask for its state again, or to show a view. */
export type PageEvent = { type: 'changed' } | { type: 'view'; view: View };

export const INVOKE_CHANNEL = 'xypcre:invoke';
export const EVENT_CHANNEL = 'xypcre:event';

/** An error is sent as a value, because Electron keeps only the message of a thrown one. */
export type Outcome<Value> = { value: Value } | { error: RpcError };

/** `window.xypcre`. */
export interface Bridge {
  invoke<C extends Channel>(channel: C, request: RequestOf<C>): Promise<Outcome<ReplyOf<C>>>;
  /** Returns the way to stop listening. */
  listen(listener: (event: PageEvent) => void): () => void;
}
