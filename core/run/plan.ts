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
  action: 'print' | 'diff' | 'write';
  /** None if there is a `string`. */
  inputs: Input[];
  /** The files that the replacement names. A match in one shows that the real replacement was lost, and ends the run. */
  mustNotMatch: string[];
  string?: string;
  encoding?: string;
  byLine: boolean;
  style: OutputStyle;
}

/** A file, or standard input. */
export interface Input {
  name: string;
  /** All of a small input, which the command has read already. */
  preloaded?: { base64: string; stamp?: FileStamp };
}

export interface Progress {
  /** An index into the plan's inputs. */
  input: number;
  bytes: number;
  /** 0 for a pipe. */
  totalBytes: number;
}

/** A run changes nothing by itself. It reports what is to be printed or written, and the command does that. */
export type Report =
  | { type: 'working'; progress: Progress }
  /** For more of standard input, or of a named pipe. */
  | { type: 'waiting' }
  /** Its bytes go to standard output. */
  | { type: 'output' }
  | { type: 'notice'; message: string }
  /** One input has failed, and a rewrite of it is to be given up. `line` is the line that was being searched. */
  | { type: 'failure'; message: string; kind: ErrorKind; line?: string }
  /** A file's new content begins. `stamp` was taken before the file was read. */
  | { type: 'rewrite'; name: string; stamp: FileStamp }
  /** Its bytes go to the file that is being rewritten. */
  | { type: 'content' }
  | { type: 'rewritten'; replacements: number; lineEnds: LineEndChange | undefined }
  /** The run could not start, or could not go on. */
  | { type: 'error'; error: RpcError }
  | { type: 'done'; matched: boolean; hints: Hint[] };

export type ReportOf<Type extends Report['type']> = Extract<Report, { type: Type }>;

/** `bytes` are valid only until it returns. */
export type Reporter = (report: Report, bytes?: Buffer) => void;
