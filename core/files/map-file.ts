import { loadGlibc, loadKoffi } from '../runtime/koffi.js';

const PROT_READ = 1;
const MAP_PRIVATE = 2;

export interface Mapping {
  /** Read-only, and not to be touched after `unmap`. */
  bytes: Buffer;
  unmap(): void;
}

/**
 * Maps a file into memory with mmap, because copying a large file takes longer than most searches. Returns `undefined`
 * on other systems than Linux, without koffi, and under Electron, where `koffi.view` aborts the process.
 */
export function mapFile(fd: number, size: number): Mapping | undefined {
  if (process.platform !== 'linux' || process.versions.electron) return undefined;
  try {
    const koffi = loadKoffi();
    const libc = loadGlibc();
    const mmap = libc.func('void *mmap(void *, size_t, int, int, int, long)');
    const address = mmap(null, size, PROT_READ, MAP_PRIVATE, fd, 0) as bigint;
    if (BigInt.asIntN(8 * koffi.sizeof('void *'), address) === -1n) return undefined;
    return {
      bytes: Buffer.from(koffi.view(address, size)),
      unmap: () => void libc.func('int munmap(void *, size_t)')(address, size),
    };
  } catch {
    return undefined;
  }
}
