/** What each method takes and gives. The package publishes these types, so they depend on no library. */

export const VIEWS = ['jobs', 'match', 'settings', 'rename', 'connect'] as const;
export const REPLACE_MODES = ['xypcre', 'extended', 'literal'] as const;
export const ENGINE_CHOICES = ['auto', 'native', 'wasm'] as const;
export const THEMES = ['system', 'light', 'dark'] as const;
export const DIALECTS = ['pcre2', 'original'] as const;
export const ACTIONS = ['match', 'split', 'replace'] as const;

export type View = (typeof VIEWS)[number];
export type ReplaceMode = (typeof REPLACE_MODES)[number];
export type EngineChoice = (typeof ENGINE_CHOICES)[number];
export type Action = (typeof ACTIONS)[number];
export type Dialect = (typeof DIALECTS)[number];
export type TextFormat = 0 | 1 | 2;
export type TokenFormat = TextFormat | 'list';

export interface Span {
  text: string;
  start: number;
  end: number;
}

export interface Match extends Span {
  groups: ((Span & { name?: string }) | null)[];
}

export interface Matches {
  matches: Match[];
  truncated: boolean;
}

export interface Locations {
  /** The number of all matches, including those that `limit` has kept out of `offsets`. */
  count: number;
  /** The name of each group, from group 1 on. */
  names: (string | null)[];
  /** The start and end of each match, followed by those of its groups. A group that did not match has -1. */
  offsets: number[];
}

export interface PatternPart {
  start: number;
  end: number;
  kind: string;
  /** How many groups and classes the part is inside. */
  depth: number;
  /** What the part does, in plain words. */
  text: string;
  /** For a part of kind `capture`: the number of the group that it opens. */
  group?: number;
}

export interface Hint {
  kind: string;
  message: string;
  /** The pattern or replacement that was probably meant. */
  fix?: string;
}

export interface Explanation {
  /** In order. They cover the pattern with no gap and no overlap. */
  parts: PatternPart[];
  hints: Hint[];
  /** PCRE2's error, if the pattern does not compile. */
  error: { message: string; offset: number } | null;
}

export interface Diagnosis {
  cause: 'none' | 'backtracking' | 'rescanning' | 'memory';
  message: string;
  /** The part of the pattern that is to blame. */
  hotspot: { start: number; end: number } | null;
  /** The stretch of the subject from `at` to `until` is where the time goes. */
  at: number | null;
  until: number | null;
  /** A pattern with the same matches as the caller's on every subject, which finishes on this one. */
  suggestion: string | null;
  /** The suggestion was compared with the pattern on `checked` subjects, of which the pattern matched `matched`. */
  checked: number;
  matched: number;
  /** The numbers of the groups that may capture something else under the suggestion. */
  changedGroups: number[];
  /** Whether the whole subject was searched. */
  complete: boolean;
}

/** Both members are `null` if no such subject was found. That does not prove that there is none. */
export interface PatternCheck {
  /** A subject of up to 1,000 characters on which PCRE2 gives up. */
  string: string | null;
  diagnosis: Diagnosis | null;
}

export interface EngineInfo {
  kind: 'native' | 'wasm';
  pcre2: string;
  jit: boolean;
  /** For the wasm engine: why the native one is not in use. */
  whyNotNative?: string;
}

export interface Status {
  version: string;
  engine: EngineInfo;
  pid: number;
  port: number;
  desktop: boolean;
  uptimeMs: number;
  jobs: { running: number; queued: number };
  /** Process ids. */
  workers: number[];
  /** What the user should know, such as a settings file that was set aside. */
  warnings: string[];
}

export interface JobInfo {
  id: number;
  method: string;
  pattern: string;
  state: 'queued' | 'running';
  elapsedMs: number;
  caller: string;
  /** Code units of a small subject, bytes of a large one or of files. */
  size: number;
}

export type RequestId = string | number | null;

export interface SlowJob {
  id: number;
  requestId: RequestId;
  elapsedMs: number;
}

export interface Settings {
  port: number;
  engine: EngineChoice;
  libraryPath: string;
  promptSeconds: number;
  /** 0 means no timeout. */
  timeoutMs: number;
  workerLimit: number;
  /** The default of a call's `cure`. */
  cure: boolean;
  startAtLogin: boolean;
  shortcut: string;
  theme: (typeof THEMES)[number];
  checkForUpdates: boolean;
  updateFeed: string;
  appPath: string;
}

/** How a pattern is read. */
export interface PatternOptions {
  /** The pattern is plain text. */
  fixed?: boolean;
  ignoreCase?: boolean;
  /** `\w`, `\b` and the like know all alphabets, as with a leading `(*UCP)`. */
  unicode?: boolean;
  dialect?: Dialect;
}

export interface SavedPattern extends Omit<PatternOptions, 'dialect'> {
  name: string;
  pattern: string;
  replace?: string;
  mode?: ReplaceMode;
  /** What the tray does with the clipboard. By default it replaces if there is a `replace`, else matches. */
  action?: Action;
  /** A global shortcut that runs it on the clipboard, such as `Ctrl+Alt+T`. */
  shortcut?: string;
  max?: number;
}

export interface PatternParams extends PatternOptions {
  string: string | readonly string[];
  pattern?: string;
  saved?: string;
  timeoutMs?: number;
}

export interface FunctionParams extends PatternParams {
  /** If the pattern proves too slow, the call is finished with a quicker one that gives the same result. */
  cure?: boolean;
}

export interface TokenParams {
  sep?: string;
  format?: TokenFormat;
}

type Nothing = Record<string, never>;
type Tokens = string | string[];
type OneOrList<Result> = Result | Result[];

export interface Contract {
  pcrematch: { params: FunctionParams & TokenParams & { index?: number }; result: OneOrList<Tokens> };
  pcrecapture: {
    params: FunctionParams & TokenParams & { index?: number | string };
    result: OneOrList<Tokens>;
  };
  pcresplit: { params: FunctionParams & TokenParams; result: OneOrList<Tokens> };
  pcrereplace: {
    params: FunctionParams & { replace?: string; mode?: ReplaceMode; max?: number; each?: string };
    result: OneOrList<string>;
  };
  pcretest: { params: FunctionParams; result: OneOrList<boolean> };
  pcretoken: {
    params: { data: string; index?: number | 'count'; format?: TextFormat; sep?: string };
    result: string | number;
  };
  matches: { params: FunctionParams & { limit?: number }; result: OneOrList<Matches> };
  locate: { params: FunctionParams & { limit?: number }; result: OneOrList<Locations> };
  explain: { params: Omit<PatternParams, 'string'>; result: Explanation };
  diagnose: { params: PatternParams & { string: string }; result: Diagnosis };
  check: { params: Omit<PatternParams, 'string'>; result: PatternCheck };
  /** Internal: runs a small search for the `xypcre` command of the same release. It may change in any release. */
  'command.run': { params: { data: string }; result: unknown };
  status: { params: Nothing; result: Status };
  cancel: { params: { id: string | number }; result: boolean };
  'jobs.list': { params: Nothing; result: JobInfo[] };
  'jobs.kill': { params: { id: number }; result: boolean };
  'jobs.killAll': { params: Nothing; result: number };
  'jobs.attach': { params: { method: string; pattern: string; size?: number }; result: null };
  'jobs.describe': {
    params: PatternOptions & {
      string?: string;
      size?: number;
      file?: string;
      replace?: string;
      mode?: ReplaceMode;
      max?: number;
    };
    result: null;
  };
  'jobs.detach': { params: { failure?: 'match_limit' | 'timeout' | 'crashed' }; result: null };
  'settings.get': { params: Nothing; result: Settings };
  'settings.set': { params: Partial<Settings>; result: Settings };
  'patterns.list': { params: Nothing; result: SavedPattern[] };
  'patterns.save': { params: SavedPattern; result: SavedPattern };
  'patterns.rename': { params: { name: string; to: string }; result: SavedPattern };
  'patterns.delete': { params: { name: string }; result: boolean };
  'token.renew': { params: Nothing; result: null };
  'service.stop': { params: Nothing; result: null };
  'window.open': { params: { view?: View; paths?: readonly string[] }; result: null };
}

export type Method = keyof Contract;
export type Params<M extends Method> = Contract[M]['params'];
export type Result<M extends Method> = Contract[M]['result'];
