import type { ReplaceTask, TaskOf, TokenTask } from '../../core/functions/task.js';
import type { EngineOptions } from '../../core/pcre/engine.js';
import type { RpcError } from '../../protocol/errors.js';
import type { Flags } from '../flags.js';
import type { OutputStyle } from '../output/result-printer.js';

/** All that is needed to carry out a `match`, `capture`, `split`, `replace` or `test`. */
export interface Plan {
  task: TokenTask | ReplaceTask | TaskOf<'pcretest'>;
  engine: EngineOptions;
  /** None if the input is `--string`. */
  files: string[];
  /** The first of them to read. It is not 0 for a worker that takes over from one that was lost. */
  firstFile: number;
  style: OutputStyle;
  flags: Flags;
}

export interface Progress {
  /** An index into the plan's files. */
  file: number;
  bytes: number;
  /** 0 for a pipe. */
  totalBytes: number;
}

/** A file that is to be replaced, as it was when it was read. */
export interface RewriteTarget {
  /** As the user gave it. */
  name: string;
  /** With all links resolved. */
  path: string;
  stats: Record<'mode' | 'uid' | 'gid' | 'nlink' | 'size' | 'mtimeMs' | 'ino', number>;
}

/** A run changes nothing by itself. It reports what is to be printed or written, and the command does that. */
export type Report =
  | { type: 'working'; progress: Progress }
  /** For more of standard input, or of a named pipe. */
  | { type: 'waiting' }
  | { type: 'matched' }
  /** Its bytes go to standard output. */
  | { type: 'output' }
  | { type: 'notice'; message: string }
  /** Its bytes are the start of a passage, for hints. */
  | { type: 'sample' }
  /** One input has failed, and a rewrite of it is to be given up. `line` is the line that was being searched. */
  | { type: 'failure'; message: string; error: RpcError; line?: string }
  | { type: 'rewrite'; target: RewriteTarget }
  /** Its bytes go to the file that is being rewritten. */
  | { type: 'content' }
  | { type: 'rewritten'; replacements: number; mixesLineEnds: boolean }
  /** With an error, the run could not start or could not go on. */
  | { type: 'done'; error?: RpcError };

/** `bytes` are valid only until it returns. */
export type Reporter = (report: Report, bytes?: Buffer) => void;
