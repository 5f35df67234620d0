import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { XypcreError } from '../../protocol/errors.js';
import { CHANNEL_FD, encodeFrame, FrameReader, type Frame } from './frames.js';

export interface WorkerListener<Received> {
  onFrame(frame: Frame<Received>): void;
  /** Not called after `kill`. */
  onCrash(error: XypcreError): void;
}

/** Nothing interrupts a native call, so a pattern runs in a process, and ending it is a signal. */
export class WorkerProcess<Sent, Received> {
  readonly closed: Promise<void>;
  /** To be set before the event loop next turns. */
  listener: WorkerListener<Received> | undefined;
  private readonly child: ChildProcess;
  private readonly channel: Socket | undefined;
  private killed = false;

  constructor(script: string, stdio: 'ignore' | 'inherit') {
    this.child = spawn(process.execPath, [script, String(process.pid)], {
      // A worker makes no connections, and Node would spend a third of its start on extra certificates.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_EXTRA_CA_CERTS: undefined },
      stdio: [stdio, stdio, stdio, 'pipe', 'pipe'],
      windowsHide: stdio === 'ignore',
    });
    const reader = new FrameReader<Received>((frame) => {
      if (!this.killed) this.listener?.onFrame(frame);
    });
    // A spawn that fails for want of descriptors leaves no stdio. A broken channel is reported as the close.
    this.channel = (this.child.stdio as unknown as Socket[] | undefined)?.[CHANNEL_FD];
    this.channel?.on('data', (chunk: Buffer) => reader.push(chunk)).on('error', () => undefined);

    this.closed = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('close', (status, signal) => resolve(signal ?? `exit status ${status}`));
    }).then((cause) => {
      if (!this.killed)
        this.listener?.onCrash(new XypcreError('crashed', `the job's worker ended unexpectedly (${cause})`));
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  send(header: Sent, payload?: readonly Buffer[]): void {
    for (const chunk of encodeFrame(header, payload)) this.channel?.write(chunk);
  }

  kill(): Promise<void> {
    this.killed = true;
    this.child.kill('SIGKILL');
    return this.closed;
  }
}
