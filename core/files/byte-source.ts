import { closeSync, fstatSync, openSync, type Stats } from 'node:fs';
import { MIB } from '../../protocol/limits.js';
import { readSome } from './blocking-io.js';
import { mapFile, type Mapping } from './map-file.js';
import { systemError } from './system-errors.js';

const MAX_WHOLE_BYTES = 1000 * MIB;
const WORTH_MAPPING_BYTES = MIB;
const SPARE_BYTES = 4096;

export const STANDARD_INPUT = '-';
export const CUT_SHORT = 'was cut short by another program while it was being read';

/** A source of bytes. It is read once from start to end, either in chunks or all at once. */
export interface ByteSource {
  /** The size in bytes, or 0 if unknown. */
  readonly size: number;
  readonly bytesRead: number;
  /** Waits for at least one byte. Returns their number, which is 0 at the end. */
  read(into: Buffer, offset: number): number;
  /** The returned buffer is valid until `close`. */
  readAll(): Buffer;
  close(): void;
}

export class MemorySource implements ByteSource {
  readonly size: number;
  bytesRead = 0;

  constructor(private readonly bytes: Buffer) {
    this.size = bytes.length;
  }

  read(into: Buffer, offset: number): number {
    const count = this.bytes.copy(into, offset, this.bytesRead);
    this.bytesRead += count;
    return count;
  }

  readAll(): Buffer {
    return this.bytes.subarray(this.bytesRead, (this.bytesRead = this.size));
  }

  close(): void {}
}

/** Wraps each read that may block on another program or a person, so that the caller can stop its clock meanwhile. */
export type WaitFor = (read: () => number) => number;

/** A file, a pipe or a device. */
export class FileSource implements ByteSource {
  readonly stats: Stats;
  readonly size: number;
  bytesRead = 0;
  private readonly fd: number;
  private mapping: Mapping | undefined;

  constructor(
    private readonly path: string,
    private readonly waitFor: WaitFor = (read) => read(),
  ) {
    this.fd = path === STANDARD_INPUT ? 0 : openSync(path, 'r');
    this.stats = fstatSync(this.fd);
    this.size = this.stats.size;
    if (!this.stats.isDirectory()) return;
    this.close();
    throw systemError('EISDIR', 'is a folder');
  }

  read(into: Buffer, offset: number): number {
    const read = (): number => readSome(this.fd, into, offset);
    const count = this.stats.isFile() ? read() : this.waitFor(read);
    this.bytesRead += count;
    return count;
  }

  readAll(): Buffer {
    checkSize(this.size);
    // Standard input is never mapped, as another program may have read part of it already.
    const mappable = this.path !== STANDARD_INPUT && this.stats.isFile() && this.size >= WORTH_MAPPING_BYTES;
    this.mapping = mappable ? mapFile(this.fd, this.size) : undefined;
    if (!this.mapping) return this.stats.isFile() ? this.copyAll() : this.copyAllWaiting();
    this.bytesRead = this.size;
    return this.mapping.bytes;
  }

  close(): void {
    // If a mapped file is truncated, the rest of its last page silently reads as zeros. Only its size shows that.
    const wasCut = this.mapping !== undefined && fstatSync(this.fd).size < this.size;
    this.mapping?.unmap();
    if (this.path !== STANDARD_INPUT) closeSync(this.fd);
    if (wasCut) throw new Error(CUT_SHORT);
  }

  private copyAllWaiting(): Buffer {
    let bytes: Buffer = Buffer.alloc(0);
    this.waitFor(() => (bytes = this.copyAll()).length);
    return bytes;
  }

  private copyAll(): Buffer {
    let buffer = Buffer.allocUnsafe(this.stats.isFile() ? this.size + SPARE_BYTES : 64 * MIB);
    for (let count = -1; count !== 0; this.bytesRead += count) {
      checkSize(this.bytesRead);
      if (this.bytesRead === buffer.length) {
        const larger = Buffer.allocUnsafe(Math.min(4 * buffer.length, MAX_WHOLE_BYTES + 1));
        buffer.copy(larger);
        buffer = larger;
      }
      count = readSome(this.fd, buffer, this.bytesRead);
    }
    return buffer.subarray(0, this.bytesRead);
  }
}

function checkSize(bytes: number): void {
  if (bytes > MAX_WHOLE_BYTES)
    throw new Error(`is over ${MAX_WHOLE_BYTES / MIB} MiB; use --lines, which streams`);
}
