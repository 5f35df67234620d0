import { chmodSync, mkdirSync, watch, type FSWatcher } from 'node:fs';
import { lstat, mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeDropFile, dropEncoding, encodeDropFile, toDropRequest } from '../../protocol/drop-file.js';
import type { DropEncoding } from '../../protocol/drop-file.js';
import { cancelledByCaller, requestTooLarge, XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import { unwrap } from '../../protocol/raw-json.js';
import { Caller } from '../jobs/job.js';
import type { Call } from './rpc.js';

type Suffix = 'req' | 'ack' | 'res' | 'part' | 'cancel' | 'done';

const FILE_NAME = /^([\w-]{1,100})\.(req|ack|res|part|cancel|done)$/;
/** Behind the watcher, which may miss events or not be had at all. */
const POLL_MS = 1000;
const UNFINISHED_MS = 10_000;
const STALE_MS = 10 * 60_000;

/** The door for hosts that can only write a file and poll for another. docs/drop-folder.md has the protocol. */
export class DropFolder {
  private readonly folder: string;
  private readonly running = new Map<string, { caller: Caller; answered: Promise<void> }>();
  private readonly poll = setInterval(() => this.wake(), POLL_MS);
  private watcher: FSWatcher | undefined;
  private sweeping: Promise<void> | undefined;
  private dirty = false;
  private firstSweep = true;
  private closed = false;

  constructor(
    home: string,
    private readonly call: Call,
    private readonly onTraffic: (bytes: number) => void,
  ) {
    this.folder = join(home, 'drop');
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    chmodSync(this.folder, 0o700);
    this.watch();
    this.wake();
  }

  /** Waits until running requests have been answered. */
  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.poll);
    await this.sweeping;
    this.watcher?.close();
    for (const { caller } of this.running.values()) caller.leave();
    await Promise.all([...this.running.values()].map(({ answered }) => answered));
  }

  private watch(): void {
    this.watcher?.close();
    try {
      this.watcher = watch(this.folder, () => this.wake()).on('error', () => undefined);
    } catch {
      this.watcher = undefined;
    }
  }

  private wake(): void {
    this.dirty = true;
    if (this.closed) return;
    this.sweeping ??= this.sweepWhileDirty().finally(() => (this.sweeping = undefined));
  }

  /** A file that is locked or has gone, as happens while its writer is at it, waits for the next sweep. */
  private async sweepWhileDirty(): Promise<void> {
    while (this.dirty && !this.closed) {
      this.dirty = false;
      // Taken before the listing, which may not show an answer that is written meanwhile.
      const wasRunning = new Set(this.running.keys());
      for (const [id, files] of await this.listRequests()) {
        if (!wasRunning.has(id)) await this.advance(id, files).catch(() => undefined);
        else if (files.has('cancel') || files.has('done')) this.running.get(id)?.caller.leave();
      }
      this.firstSweep = false;
    }
  }

  private async listRequests(): Promise<Map<string, Set<Suffix>>> {
    const requests = new Map<string, Set<Suffix>>();
    const entries = await readdir(this.folder, { withFileTypes: true }).catch(async () => {
      await mkdir(this.folder, { mode: 0o700 }).then(
        () => this.watch(),
        () => undefined,
      );
      return [];
    });
    for (const entry of entries) {
      const [, id, suffix] = FILE_NAME.exec(entry.name) ?? [];
      if (id && entry.isFile())
        requests.set(id, (requests.get(id) ?? new Set<Suffix>()).add(suffix as Suffix));
    }
    return requests;
  }

  private async advance(id: string, files: Set<Suffix>): Promise<void> {
    if (files.has('done')) return this.clear(id, files);
    const stats = await Promise.all([...files].map((suffix) => lstat(this.path(id, suffix))));
    const ageMs = Date.now() - Math.max(...stats.map(({ mtimeMs }) => mtimeMs));
    const unanswered = !files.has('res') && !files.has('req') && files.has('ack');
    if (unanswered && this.firstSweep) {
      return this.answer(
        id,
        'utf16le',
        errorFields(new XypcreError('crashed', 'the service ended during the job')),
      );
    }
    if (ageMs > STALE_MS) return this.clear(id, files);
    if (files.has('req')) await this.examine(id, files.has('cancel'), ageMs >= UNFINISHED_MS);
  }

  /** Accepts a request that is whole, or that never will be. */
  private async examine(id: string, cancelled: boolean, abandoned: boolean): Promise<void> {
    const refuse = (encoding: DropEncoding, error: unknown): Promise<void> =>
      this.accept(id, encoding, () => Promise.reject(XypcreError.from(error)));
    if ((await lstat(this.path(id, 'req'))).size > LIMITS.requestBytes)
      return refuse('utf16le', requestTooLarge());

    const bytes = await readFile(this.path(id, 'req'));
    const encoding = dropEncoding(bytes);
    this.onTraffic(bytes.length);
    if (cancelled) return refuse(encoding, cancelledByCaller());
    try {
      const fields = decodeDropFile(bytes);
      if (!fields && !abandoned) return;
      if (!fields) throw new XypcreError('parse_error', 'the request file is shorter than its lengths say');
      const { method, params } = toDropRequest(fields);
      return this.accept(id, encoding, (caller) => this.call(method, params, { caller, requestId: id }));
    } catch (error) {
      return refuse(encoding, error);
    }
  }

  private async accept(
    id: string,
    encoding: DropEncoding,
    run: (caller: Caller) => Promise<unknown>,
  ): Promise<void> {
    await rm(this.path(id, 'res'), { force: true });
    await writeFile(this.path(id, 'ack'), '');
    await rm(this.path(id, 'req'));
    const caller = new Caller('drop folder');
    const answered = run(caller)
      .then(resultFields, errorFields)
      .then((fields) => this.answer(id, encoding, fields))
      .catch((error: unknown) => this.answer(id, encoding, errorFields(error)))
      .catch(() => undefined)
      .finally(() => {
        this.running.delete(id);
        this.wake();
      });
    this.running.set(id, { caller, answered });
  }

  private async answer(id: string, encoding: DropEncoding, fields: string[]): Promise<void> {
    await writeFile(this.path(id, 'part'), encodeDropFile(fields, encoding), { mode: 0o600 });
    await rename(this.path(id, 'part'), this.path(id, 'res'));
  }

  /** The marker goes last, so that a clearing that fails is tried again. */
  private async clear(id: string, files: Set<Suffix>): Promise<void> {
    for (const suffix of [...files].filter((other) => other !== 'done'))
      await rm(this.path(id, suffix), { force: true });
    await rm(this.path(id, 'done'), { force: true });
  }

  private path(id: string, suffix: Suffix): string {
    return join(this.folder, `${id}.${suffix}`);
  }
}

function resultFields(result: unknown): string[] {
  const value = unwrap(result);
  return ['ok', typeof value === 'string' ? value : JSON.stringify(value)];
}

function errorFields(error: unknown): string[] {
  const { kind, message, details } = XypcreError.from(error);
  return ['error', message, kind, String(details.offset ?? '')];
}
