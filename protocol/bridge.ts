import type { Diagnosis, Hint, SavedPattern, Settings, Status, View } from './contract.js';
import type { Draft, PatternDraft, RenameOptions } from './draft.js';
import type { ErrorKind, RpcError } from './errors.js';
import type { HintContext } from './hint-context.js';

/** The types of every message between the app's pages and its main process. */

/** One row of Jobs: a job that is queued or running, or all ended ones that were alike. */
export interface JobRow {
  /** Identifies the row. It is the id of the row's first job. */
  key: number;
  /** The id of its latest job, which the members below describe. */
  id: number;
  count: number;
  method: string;
  pattern: string;
  /** The script's name, or for the command the file that it was searching. */
  who: string;
  /** The caller, with the route by which it called. */
  caller: string;
  /** When it was called, in milliseconds since 1970. */
  time: number;
  elapsedMs: number;
  state: 'queued' | 'running' | 'done' | 'cured' | ErrorKind;
  /** Whether it is a call of the kind that a cure can finish. */
  isCurable: boolean;
  /** How the attempt to cure a running job stands, if there has been one. */
  curing?: 'trying' | 'failed';
  /** The error's message. */
  problem?: string;
  /** `why` is for a job that is running, was cured or may have hung, and `open` for another whose subject has been kept. */
  offers?: 'why' | 'open';
}

/** The row of Jobs that "Why?" is asked about. */
export interface AskedJob {
  key: number;
}

/** The answer to "Why?". */
export interface Why {
  pattern: string;
  diagnosis: Diagnosis;
  /** The diagnosis's message in pieces. Those at odd indices are pieces of patterns. */
  wording: string[];
  /** The subject around the place where the time goes. */
  excerpt?: {
    before: string;
    slow: string;
    after: string;
    line: number;
    /** If the call had a list of subjects: which one this is, from 1. */
    item?: number;
  };
}

/** A file that is opened in quick match. */
export interface SubjectFile {
  name: string;
  path: string;
  bytes: Uint8Array;
  encoding: string;
}

export interface HintsRequest {
  draft: PatternDraft;
  use: 'search' | 'replace' | 'rename';
  outcome: HintContext['outcome'];
  /** The first few subjects, or the start of one long subject. */
  subjects: string[];
}

/** A rename, counting only the items that have not been undone yet. */
export interface RenameSummary {
  /** When it was made, in ISO 8601. */
  time: string;
  items: number;
  /** The folders that hold the items, by their paths before the rename. */
  folders: string[];
  /** The first few items. */
  examples: { from: string; to: string }[];
}

/** The newest rename that is not yet undone. */
export interface LastRename {
  /** The page sends this back with Undo or Forget, so that they apply to the rename that it showed. */
  id: string;
  /** If the journal cannot be read, the reason. */
  summary: RenameSummary | string;
  /** Whether this is the rename that the Rename view applied last. */
  isOwn: boolean;
  /** An undo has been tried, and could not finish. */
  isBlocked: boolean;
}

export interface RenameState {
  /** Changes whenever the listed files change. */
  revision: number;
  isEmpty: boolean;
  /** The number of paths in the list that was set aside when new ones were sent to the closed window. */
  setAside: number;
  outcome?: RenameOutcome;
  last?: LastRename;
}

/**
 * The result of the last Apply, Undo or Forget. `spares` has a sentence for each item that is left under a temporary
 * name.
 */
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
  /** Show no row for a name that stays. */
  onlyChanges?: boolean;
}

export interface RenameRow {
  /** An item keeps its id through renames and undos, and when other items are added. */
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
  /** How many rows are shown, and the length of the longest name that changes, before or after. */
  rows: number;
  longestName: number;
  /** These five count items. */
  total: number;
  unticked: number;
  changing: number;
  problems: number;
  warnings: number;
  /** The folder that all rows are in or under. */
  folder: string;
  /** The error that the pattern has raised, if any. */
  error?: RpcError;
  /** A sentence for each of the first paths that could not be read. */
  unreadable: string[];
  /** Version control folders, such as `.git`, that were not listed. */
  leftOut: string[];
  /** The first items' names as the pattern saw them, for hints. */
  subjects: string[];
}

export interface JobsSnapshot {
  /** Running and queued jobs first, then failures, and then successes. */
  rows: JobRow[];
  /** The number of running and queued jobs. Only the first few hundred have a row. */
  active: number;
}

export interface UpdateState {
  phase: 'idle' | 'checking' | 'downloading' | 'ready' | 'restarting' | 'failed';
  message: string;
  percent?: number;
}

export interface ScriptFolders {
  state: string;
  /** Holds xypcre.psm1 and xypcre.py. */
  modules: string;
  /** Holds the XYplorer include. */
  include: string;
  /** Absent where the command is out of reach, as inside an AppImage. */
  command?: string;
}

export interface AppState {
  settings: Settings;
  patterns: SavedPattern[];
  status: Status;
  /** Absent if there is no update feed. */
  update?: UpdateState;
  folders: ScriptFolders;
  platform: string;
  /** `XYPCRE_ENGINE`, which overrides the setting. */
  engineOverride: string | undefined;
}

/** `wait` asks again after the prompt interval, and `leave` never. */
export const PROMPT_ANSWERS = ['kill', 'wait', 'leave'] as const;
export type PromptAnswer = (typeof PROMPT_ANSWERS)[number];

export interface Notice {
  title: string;
  text: string;
  /** The label of the notice's button. */
  action?: string;
}

/** Each channel, with its request and its reply. */
export interface Channels {
  /**
   * Calls a method of the service. The result stays JSON text, which crosses the bridge much faster than many objects.
   */
  call: [{ id: number; method: string; params: object }, string];
  state: [undefined, AppState];
  jobs: [undefined, JobsSnapshot];
  'view.keep': [View, void];
  /** Says whether a field that records a shortcut has the focus. */
  'shortcut.record': [boolean, void];
  'jobs.clear': [undefined, void];
  /** Opens a job in quick match. */
  'job.open': [number, void];
  /** Tries to finish a running job with a cure. */
  'job.cure': [number, void];
  /** The job for which Why? has been clicked in the prompt. It is given once. */
  'job.takeAsked': [undefined, number | undefined];
  /** Diagnoses a job, or quick match's draft. */
  why: [AskedJob | Draft, Why];
  /** Whether a job of the page's is waiting for a worker. */
  'search.waits': [undefined, boolean];
  hints: [HintsRequest, Hint[]];
  /** `isUnfinished` says that the draft's last search was stopped, and must not start again by itself. */
  'draft.get': [undefined, { draft?: Draft; isUnfinished: boolean }];
  /** The file that the subject was read from, if it still is that file's text. */
  'file.kept': [undefined, SubjectFile | undefined];
  'draft.unfinished': [boolean, void];
  /** A change that another part of the app has for the draft. It is given once. */
  'draft.take': [undefined, Partial<Draft> | undefined];
  /** The subject is left out if it has not changed. */
  'draft.keep': [Omit<Draft, 'subject'> & { subject?: string }, void];
  /** An empty `encoding` is guessed. */
  'file.decode': [SubjectFile, { text: string; encoding: string; notice?: string }];
  'rename.state': [undefined, RenameState];
  'rename.dropped': [string[], void];
  'rename.choose': ['openFile' | 'openDirectory', void];
  'rename.clear': [undefined, void];
  /** Adds the list that was set aside. */
  'rename.restore': [undefined, void];
  /** Dismisses the result of an Apply, and lists the folders again. */
  'rename.goOn': [undefined, void];
  /** `keep` and `kept` store the user's input in the main process, so that it outlives the window. */
  'rename.keep': [Partial<RenameRequest>, void];
  'rename.kept': [undefined, Partial<RenameRequest>];
  'rename.preview': [RenameRequest, RenamePreview];
  /** `rows`, `ids` and `next` refer to the latest preview. */
  'rename.rows': [{ first: number; count: number }, RenameRow[]];
  'rename.ids': [undefined, number[]];
  'rename.next': [{ note: 'problem' | 'warning'; after: number }, number];
  /** Takes `RenamePreview.plan`. The result of Apply, Undo and Forget arrives in `RenameState.outcome`. */
  'rename.apply': [number, void];
  /** Undo and Forget take `LastRename.id`, and are refused if a newer rename has been made since. */
  'rename.undo': [string, void];
  'rename.forget': [string, void];
  'folder.open': [keyof ScriptFolders, void];
  'clipboard.write': [string, void];
  'token.copy': [undefined, void];
  'update.check': [undefined, void];
  'update.install': [undefined, void];
  'prompt.jobs': [undefined, JobRow[]];
  'prompt.answer': [{ ids: number[]; answer: PromptAnswer }, void];
  'prompt.why': [number, void];
  'prompt.cure': [number, void];
  /** Changes the setting `cure`. Turning it on also cures the jobs in the prompt. */
  'prompt.cureFromNowOn': [boolean, void];
  'notice.get': [undefined, Notice | undefined];
  /** The height that the notice needs. */
  'notice.fit': [number, void];
  'notice.answer': [{ accepted: boolean }, void];
}

export type Channel = keyof Channels;
export type RequestOf<C extends Channel> = Channels[C][0];
export type ReplyOf<C extends Channel> = Channels[C][1];

/** Tells a page to fetch its state again, to show a view, or that one of the app's global shortcuts has been pressed. */
export type PageEvent =
  { type: 'changed' } | { type: 'view'; view: View } | { type: 'shortcut'; shortcut: string };

export const INVOKE_CHANNEL = 'xypcre:invoke';
export const EVENT_CHANNEL = 'xypcre:event';
/**
 * The channel for dropped files. Only the preload script may use it, so a page cannot name paths of its own choosing.
 */
export const DROPPED_CHANNEL = 'rename.dropped';

/** An error is sent as a value, because Electron keeps only the message of a thrown one. */
export type BridgeReply<Value> = { value: Value } | { error: RpcError };

/** What a page sees as `window.xypcre`. */
export interface Bridge {
  invoke<C extends Channel>(channel: C, request: RequestOf<C>): Promise<BridgeReply<ReplyOf<C>>>;
  dropForRename(files: File[]): Promise<BridgeReply<void>>;
  /** The path of a file that the user has chosen or dropped. */
  pathOf(file: File): string;
  /** Zooms in (1), out (-1), or back to the normal size (0). */
  zoom(step: 1 | -1 | 0): void;
  /** Returns a function that removes the listener. */
  listen(listener: (event: PageEvent) => void): () => void;
}
