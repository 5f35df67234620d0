import type * as processes from 'node:child_process';
import type { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { XypcreError } from '../../protocol/errors.js';
import { log } from '../log/log.js';
import { lateRequire } from '../runtime/late-require.js';
import { CHANNEL_FD, encodeFrame, FrameReader, type Frame } from './frames.js';

export interface WorkerListener<Received> {
  onFrame(frame: Frame<Received>): void;
  /** Not called after `kill`. `signal` is the one that ended the process, if one did. */
  onCrash(error: XypcreError, signal: string | null): void;
}

/**
 * A child process that runs patterns. A call into PCRE2 cannot be interrupted, so killing its process is the only way
 * to stop it.
 */
export class WorkerProcess<Sent, Received> {
  readonly closed: Promise<void>;
  /** Set this right after construction, before any event can arrive. */
  listener: WorkerListener<Received> | undefined;
  private readonly child: processes.ChildProcess;
  private readonly pipes: (Socket | null)[];
  private readonly channel: Socket | undefined;
  private killed = false;

  /**
   * A worker never gets the console, which on Windows a child of the packaged app could not reach. Its standard error
   * goes to the log.
   */
  constructor(script: string, stdin: 'ignore' | 'inherit' | 'pipe' = 'ignore') {
    const { spawn } = lateRequire<typeof processes>('node:child_process');
    this.child = spawn(process.execPath, [script, String(process.pid)], {
      // Node would spend a third of its start on loading extra certificates, which a worker never needs.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_EXTRA_CA_CERTS: undefined },
      stdio: [stdin, 'ignore', 'pipe', 'pipe', 'pipe'],
      windowsHide: true,
    });
    const reader = new FrameReader<Received>((frame) => {
      if (!this.killed) this.listener?.onFrame(frame);
    });
    // If spawning fails for lack of file descriptors, `stdio` is undefined.
    this.pipes = (this.child.stdio as unknown as (Socket | null)[] | undefined) ?? [];
    this.channel = this.pipes[CHANNEL_FD] ?? undefined;
    // Errors on the channel are ignored, because the "close" event below reports the worker's end.
    this.channel?.on('data', (chunk: Buffer) => reader.push(chunk)).on('error', () => undefined);
    this.child.stderr
      ?.on('data', (text: Buffer) => log(`worker ${this.pid}: ${text.toString().trimEnd()}`))
      .on('error', () => undefined);
    this.child.stdin?.on('error', () => undefined);

    this.closed = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('close', (status, signal) => resolve(signal ?? `exit status ${status}`));
    }).then((cause) => {
      if (this.killed) return;
      log(`worker ${this.pid} ended unexpectedly (${cause})`);
      const error = new XypcreError('crashed', `the job's worker ended unexpectedly (${cause})`);
      this.listener?.onCrash(error, this.child.signalCode);
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get stdin(): Writable | null {
    return this.child.stdin;
  }

  send(header: Sent, payload?: readonly Buffer[]): void {
    for (const chunk of encodeFrame(header, payload)) this.channel?.write(chunk);
  }

  /** Stops reading from the worker until `ready` settles. The worker blocks once the pipe is full. */
  holdUntil(ready: Promise<unknown>): void {
    this.channel?.pause();
    const resume = (): unknown => this.channel?.resume();
    ready.then(resume, resume);
  }

  kill(): Promise<void> {
    this.killed = true;
    this.child.kill('SIGKILL');
    // Another process may have inherited the pipes, and would keep them open.
    for (const pipe of this.pipes) pipe?.destroy();
    return this.closed;
  }
}
