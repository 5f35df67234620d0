import { lstat, readFile } from 'node:fs/promises';
import { runYielding } from '../../../core/runtime/yielding.js';
import { cancelledByCaller, requestTooLarge, XypcreError } from '../../../protocol/errors.js';
import { LIMITS, MIB } from '../../../protocol/limits.js';
import { Caller } from '../../jobs/job.js';
import type { CallMethod } from '../rpc.js';
import { errorFile, resultFile, toCall } from './conversion.js';
import { DropFiles, type Suffix } from './drop-files.js';
import { dropEncoding, splitFields, type DropEncoding } from './drop-format.js';

/** The folder is also polled, because the watcher can miss events or be unavailable. */
const POLL_MS = 1000;
const UNFINISHED_MS = 10_000;
const STALE_MS = 10 * 60_000;
/** Once a caller has written `ID.alive`, it counts as gone after this many polls without another. */
const SILENT_POLLS = 5;
/** Requests over this size are read one at a time, to bound memory. Small ones do not wait for them. */
const LARGE_BYTES = MIB;

/** A call that is being read, run or answered. */
interface OpenCall {
  caller: Caller;
  ended: Promise<void>;
  /** Set when the caller has cancelled it, or has gone. */
  abandoned: boolean;
  /** The polls since the caller's last `ID.alive`, or `undefined` if it has never written one. */
  silentPolls?: number;
}

/** A parsed request, or the error in parsing it. */
type DropRequest = { encoding: DropEncoding } & ({ method: string; params: object } | { error: unknown });

/** The way in for hosts that can only write a file and poll for another. docs/drop-folder.md has the protocol. */
export class DropFolder {
  private readonly files: DropFiles;
  private readonly open = new Map<string, OpenCall>();
  private readonly poll: NodeJS.Timeout;
  private largeReads: Promise<unknown> = Promise.resolve();
  private sweeping: Promise<void> | undefined;
  private wakes = 0;
  private firstSweep = true;
  private closed = false;

  constructor(
    home: string,
    private readonly call: CallMethod,
    private readonly onTraffic: (bytes: number) => void,
  ) {
    this.files = new DropFiles(home, () => this.wake());
    this.poll = setInterval(() => this.tick(), POLL_MS);
    this.wake();
  }

  /** Waits until running requests have been answered. */
  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.poll);
    await this.sweeping;
    this.files.close();
    for (const call of this.open.values()) abandon(call);
    await Promise.all([...this.open.values()].map(({ ended }) => ended));
  }

  private tick(): void {
    for (const call of this.open.values()) if (call.silentPolls !== undefined) call.silentPolls++;
    try {
      this.files.makeFolder();
    } catch {
      // The state folder is missing too. `ServiceFiles` will restore it.
    }
    this.wake();
  }

  private wake(): void {
    this.wakes++;
    if (!this.closed) this.sweeping ??= this.sweepWhileWoken().finally(() => (this.sweeping = undefined));
  }

  /**
   * Sweeps the folder until no more changes arrive. A file that is locked or has vanished is left for the next sweep.
   */
  private async sweepWhileWoken(): Promise<void> {
    for (let seen = -1; seen !== this.wakes && !this.closed; this.firstSweep = false) {
      seen = this.wakes;
      // Copy this before listing the folder: a call could end meanwhile, and the listing might miss its answer.
      const wasOpen = new Map(this.open);
      for (const [id, files] of await this.files.list()) {
        const call = wasOpen.get(id);
        await (call ? this.handleMarkers(id, call, files) : this.advance(id, files)).catch(() => undefined);
      }
    }
  }

  /** Acts on the markers of an open call. */
  private async handleMarkers(id: string, call: OpenCall, files: Set<Suffix>): Promise<void> {
    if (files.has('cancel') || files.has('done')) return abandon(call);
    // An incomplete request is opened again later, and its `alive` marker must still be there then.
    if (!files.has('ack')) return;
    if (files.has('alive')) {
      call.silentPolls = 0;
      // Removing the marker shows the caller that the service is alive too.
      return this.files.remove(id, 'alive');
    }
    if ((call.silentPolls ?? 0) <= SILENT_POLLS) return;
    const isAsking = files.has('prompt') && !(await readFile(this.files.path(id, 'prompt'))).includes('0');
    if (isAsking) call.silentPolls = 0;
    else abandon(call);
  }

  private async advance(id: string, files: Set<Suffix>): Promise<void> {
    if (files.has('done')) return this.files.clear(id, files);
    if (this.firstSweep && files.has('ack') && !files.has('res') && !files.has('req')) {
      return this.files.answer(
        id,
        errorFile(new XypcreError('crashed', 'the service ended during the job'), 'utf16le'),
      );
    }
    const stats = await Promise.all([...files].map((suffix) => lstat(this.files.path(id, suffix))));
    const ageMs = Date.now() - Math.max(...stats.map(({ mtimeMs }) => mtimeMs));
    if (ageMs > STALE_MS) return this.files.clear(id, files);
    if (files.has('req')) this.take(id, files, ageMs >= UNFINISHED_MS);
  }

  /** Starts serving a request. The sweep does not wait for it, so a large request holds up no other. */
  private take(id: string, files: Set<Suffix>, overdue: boolean): void {
    const call: OpenCall = {
      caller: new Caller('drop folder'),
      ended: Promise.resolve(),
      abandoned: files.has('cancel'),
    };
    const wakesBefore = this.wakes;
    this.open.set(id, call);
    call.ended = this.serve(id, call, files, overdue)
      .catch(() => undefined)
      .finally(() => {
        this.open.delete(id);
        // Sweep again, because changes to this call's files were ignored while it was open.
        if (this.wakes !== wakesBefore) this.wake();
      });
  }

  private async serve(id: string, call: OpenCall, files: Set<Suffix>, overdue: boolean): Promise<void> {
    const request = await this.read(id, overdue || call.abandoned);
    if (!request) return;
    for (const earlier of ['ready', 'res'] as const)
      if (files.has(earlier)) await this.files.remove(id, earlier);
    await this.files.mark(id, 'ack');
    await this.files.remove(id, 'req');
    try {
      if (call.abandoned) throw cancelledByCaller();
      if ('error' in request) throw request.error;
      const result = await this.call(request.method, request.params, { caller: call.caller, requestId: id });
      await this.files.answer(id, await runYielding(resultFile(result, request.encoding)));
    } catch (error) {
      await this.files.answer(id, errorFile(error, request.encoding));
    }
  }

  /** Returns `undefined` for a file that may still be growing. With `lastChance` that is an error instead. */
  private async read(id: string, lastChance: boolean): Promise<DropRequest | undefined> {
    const path = this.files.path(id, 'req');
    const { size } = await lstat(path);
    if (size > LIMITS.requestBytes) return { encoding: 'utf16le', error: requestTooLarge() };
    const read = async (): Promise<DropRequest | undefined> => this.parse(await readFile(path), lastChance);
    if (size < LARGE_BYTES) return read();
    const queuedRead = this.largeReads.then(read);
    this.largeReads = queuedRead.catch(() => undefined).then(() => undefined);
    return queuedRead;
  }

  private async parse(bytes: Buffer, lastChance: boolean): Promise<DropRequest | undefined> {
    const encoding = dropEncoding(bytes);
    this.onTraffic(bytes.length);
    try {
      const fields = await runYielding(splitFields(bytes));
      if (fields) return { encoding, ...(await runYielding(toCall(fields, encoding))) };
      return lastChance
        ? {
            encoding,
            error: new XypcreError('parse_error', 'the request file is shorter than its lengths say'),
          }
        : undefined;
    } catch (error) {
      return { encoding, error };
    }
  }
}

function abandon(call: OpenCall): void {
  call.abandoned = true;
  call.caller.leave();
}
