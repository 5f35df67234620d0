import type { Hint } from '../../protocol/contract.js';
import type { ErrorKind, RpcError } from '../../protocol/errors.js';
import type { LineEndChange } from '../encodings/line-ends.js';
import type { FileStamp } from '../files/file-stamp.js';
import type { ReplaceTask, TaskOf, TokenTask } from '../functions/task.js';
import type { EngineOptions } from '../pcre/engine.js';
import type { OutputStyle } from './printing/result-printer.js';

/** All that is needed to carry out a `match`, `capture`, `split`, `replace` or `test`. It travels as JSON. */
export interface Plan {
  task: TokenTask | ReplaceTask | TaskOf<'pcretest'>;
  engine: EngineOptions;
  /** `count` prints the number of matches in each input, and `name` the name of each that has one. */
  action: 'print' | 'count' | 'name' | 'diff' | 'write';
  /** Empty if the subject is `string`. */
  inputs: Input[];
  /**
   * Files whose path is the replacement text. If the pattern matches in one, the shell probably dropped the real
   * replacement and this was meant as the first input, so the run is refused.
   */
  mustNotMatch: string[];
  string?: string;
  encoding?: string;
  byLine: boolean;
  style: OutputStyle;
}

/** A file, or standard input. */
export interface Input {
  name: string;
  /** It was found in a folder, and so is passed over if it is binary. */
  isFound?: boolean;
  /** The whole content of a small input, if the command has already read it. */
  preloaded?: { base64: string; stamp?: FileStamp };
}

export interface Progress {
  /** An index into the plan's inputs. */
  input: number;
  bytes: number;
  /** 0 for a pipe. */
  totalBytes: number;
}

/**
 * A message from a run to the command. A run never prints or writes: it reports what is to be done, and the command
 * does it.
 */
export type Report =
  | { type: 'working'; progress: Progress }
  /** The run is blocked, waiting for more of standard input or of a named pipe. */
  | { type: 'waiting' }
  /** The accompanying bytes go to standard output. */
  | { type: 'output' }
  | { type: 'notice'; message: string }
  /** A file that was found in a folder is binary. Any rewrite of it must be abandoned. */
  | { type: 'binary' }
  /** One input has failed, and any rewrite of it must be abandoned. `line` is the line that was being searched. */
  | { type: 'failure'; message: string; kind: ErrorKind; line?: string }
  /** A file's new content begins. `stamp` was taken before the file was read. */
  | { type: 'rewrite'; name: string; stamp: FileStamp }
  /** The accompanying bytes go to the file that is being rewritten. */
  | { type: 'content' }
  | { type: 'rewritten'; replacements: number; lineEnds: LineEndChange | undefined }
  /** The run could not start, or could not go on. */
  | { type: 'error'; error: RpcError }
  | { type: 'done'; matched: boolean; hints: Hint[] };

export type ReportOf<Type extends Report['type']> = Extract<Report, { type: Type }>;

/** Receives a report. `bytes` is valid only during the call. */
export type Reporter = (report: Report, bytes?: Buffer) => void;
