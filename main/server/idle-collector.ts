import { collectGarbage } from '../../core/runtime/garbage.js';
import { loadGlibc } from '../../core/runtime/koffi.js';
import { MIB } from '../../protocol/limits.js';

const WORTH_COLLECTING = 16 * MIB;
const LARGE_MESSAGE = 32 * MIB;
const QUIET_MS = 1500;

/**
 * Collects garbage after heavy traffic. V8 does not do so in an idle process, so the buffers of a large call would stay
 * for ever.
 */
export class IdleCollector {
  private bytes = 0;
  private timer: NodeJS.Timeout | undefined;

  count(bytes: number): void {
    // A large message was joined from pieces. Free those now, before its answer needs the memory.
    if (bytes >= LARGE_MESSAGE) setImmediate(() => collectGarbage());
    this.bytes += bytes;
    if (this.bytes < WORTH_COLLECTING) return;
    this.timer = this.timer?.refresh() ?? setTimeout(() => this.collect(), QUIET_MS).unref();
  }

  private collect(): void {
    this.bytes = 0;
    // Buffers are freed in the background after a collection. A second collection waits for that.
    collectGarbage();
    collectGarbage();
    trimHeap();
  }
}

/** Returns freed memory to the system. By itself, glibc does so only at the end of its heap. */
function trimHeap(): void {
  try {
    if (process.platform === 'linux') loadGlibc().func('int malloc_trim(size_t)')(0);
  } catch {
    // Without koffi or glibc, the memory is kept for the next large call.
  }
}
