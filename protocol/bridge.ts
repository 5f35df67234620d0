import type { Hint, JobInfo, SavedPattern, Settings, Status, View } from './contract.js';
import type { Draft, PatternDraft, RenameOptions } from './draft.js';
import type { ErrorKind, RpcError } from './errors.js';
import type { HintContext } from './hint-context.js';

/** All that passes between the pages and the main process. */

export interface PastJob extends Omit<JobInfo, 'state'> {
  outcome: 'done' | ErrorKind;
  /** Its subject has been kept for quick match. */
  reopens: boolean;
  /** It was killed, timed out, or made PCRE2 give up. */
  mayHaveHung: boolean;
}

/** A job on its way to quick match. */
export interface OpenedJob {
  id: number;
  method: string;
  caller: string;
  draft: Draft;
  wantsDiagnosis: boolean;
  lacksSubject: boolean;
}

export interface HintsRequest {
  draft: PatternDraft;
  use: 'search' | 'replace' | 'rename';
  outcome: HintContext['outcome'];
  /** The first of them, or the start of a long one. */
  subjects: string[];
}

/** What is left to undo of a rename. */
export interface RenameSummary {
  /** When it was made, in ISO 8601. */
  time: string;
  items: number;
  /** Those that hold the items, by their paths before the rename. */
  folders: string[];
  /** The first few items. */
  examples: { from: string; to: string }[];
}

/** The newest rename that is not yet undone. */
export interface LastRename {
  /** By this the page says which rename it has shown. */
  id: string;
  /** A text says why the journal cannot be read. */
  summary: RenameSummary | string;
  /** It is the one that this view has made last. */
  isOwn: boolean;
}

export interface RenameState {
  /** Changes whenever the files have. */
  revision: number;
  isEmpty: boolean;
  outcome?: RenameOutcome;
  last?: LastRename;
}

/** What the last Apply, Undo or Forget came to. `spares` has a sentence for each item that keeps a spare name. */
export type RenameOutcome =
  | { kind: 'applied'; count: number }
  | { kind: 'undone'; restored: number; problems: string[] }
  | { kind: 'forgotten'; spares: string[] }
  | { kind: 'failed'; error: RpcError };

/** All that the user has set in the Rename view. */
export interface RenameRequest {
  draft: PatternDraft;
  options: RenameOptions;
  /** The ids of the rows to leave out. */
  unticked: number[];
}

export interface RenameRow {
  /** It stays with the item through renames and undos, and while others are added. */
  id: number;
  folder: string;
  name: string;
  isFolder: boolean;
  /** Absent if the name stays. */
  to?: string;
  problem?: string;
  warning?: string;
}

export interface RenamePreview {
  plan: number;
  /**
   * - `working`: an Apply, Undo or Forget is under way, perhaps from a window that has been closed since.
   * - `applied`: the plan has been carried out, and nothing has changed since.
   */
  stage: 'planned' | 'working' | 'applied';
  /** These five count rows. */
  total: number;
  unticked: number;
  changing: number;
  problems: number;
  warnings: number;
  /** The folder that all rows are in or under. */
  folder: string;
  /** What the pattern has failed with. */
  error?: RpcError;
  /** A sentence for each of the first paths that could not be read. */
  unreadable: string[];
  /** The repositories' own folders that are not listed. */
  leftOut: string[];
  /** What the pattern has seen of the first items, for hints. */
  subjects: string[];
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
  'view.keep': [View, void];
  'job.open': [{ id: number; why: boolean }, void];
  'job.take': [undefined, OpenedJob | undefined];
  /** The job whose Kill button the page shows, and about which no prompt need ask. 0 for none. */
  'job.shown': [number, void];
  /** Whether a job of the page's is waiting for a worker. */
  'search.waits': [undefined, boolean];
  hints: [HintsRequest, Hint[]];
  'draft.get': [undefined, Draft | undefined];
  /** The subject is left out if it has not changed. */
  'draft.keep': [Omit<Draft, 'subject'> & { subject?: string }, void];
  'file.decode': [
    { bytes: Uint8Array; encoding?: string },
    { text: string; encoding: string; notice?: string },
  ];
  'rename.state': [undefined, RenameState];
  'rename.dropped': [string[], void];
  'rename.choose': ['openFile' | 'openDirectory', void];
  'rename.clear': [undefined, void];
  /** Leaves the finished state, and reads the folders again. */
  'rename.goOn': [undefined, void];
  /** These two let what the user has set outlive the window. */
  'rename.keep': [Partial<RenameRequest>, void];
  'rename.kept': [undefined, Partial<RenameRequest>];
  'rename.preview': [RenameRequest, RenamePreview];
  /** These three are about the last preview that was made. */
  'rename.rows': [{ first: number; count: number }, RenameRow[]];
  'rename.ids': [undefined, number[]];
  'rename.next': [{ note: 'problem' | 'warning'; after: number }, number];
  /** Takes the number of a plan. The outcome of this and the next two comes with the state. */
  'rename.apply': [number, void];
  /** These two take the id of the last rename, and are refused if it is no longer the last. */
  'rename.undo': [string, void];
  'rename.forget': [string, void];
  'clipboard.read': [undefined, string];
  'clipboard.write': [string, void];
  'token.copy': [undefined, void];
  'update.check': [undefined, void];
  'update.install': [undefined, void];
  'prompt.jobs': [undefined, JobInfo[]];
  'prompt.answer': [{ ids: number[]; kill: boolean }, void];
  'prompt.why': [number, void];
  'notice.get': [undefined, Notice | undefined];
  /** The height that the notice needs. */
  'notice.fit': [number, void];
  'notice.answer': [{ accepted: boolean }, void];
}

export type Channel = keyof Channels;
export type RequestOf<C extends Channel> = Channels[C][0];
export type ReplyOf<C extends Channel> = Channels[C][1];

/** The page is to ask for its state again, or to show a view. */
export type PageEvent = { type: 'changed' } | { type: 'view'; view: View };

export const INVOKE_CHANNEL = 'xypcre:invoke';
export const EVENT_CHANNEL = 'xypcre:event';
/** Only the preload script may use this one. */
export const DROPPED_CHANNEL = 'rename.dropped';

/** An error is sent as a value, because Electron keeps only the message of a thrown one. */
export type BridgeReply<Value> = { value: Value } | { error: RpcError };

/** `window.xypcre`. */
export interface Bridge {
  invoke<C extends Channel>(channel: C, request: RequestOf<C>): Promise<BridgeReply<ReplyOf<C>>>;
  dropForRename(files: File[]): Promise<BridgeReply<void>>;
  /** In, out, or with 0 back to normal. */
  zoom(step: 1 | -1 | 0): void;
  /** Returns the way to stop listening. */
  listen(listener: (event: PageEvent) => void): () => void;
}
