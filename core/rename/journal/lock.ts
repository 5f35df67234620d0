import { closeSync, constants, openSync, statSync } from 'node:fs';
import type * as net from 'node:net';
import { constants as os } from 'node:os';
import { codeOf } from '../../../protocol/errors.js';
import { loadGlibc, loadKoffi } from '../../runtime/koffi.js';
import { lateRequire } from '../../runtime/late-require.js';
import { journalFolder, makeJournalFolder } from './history.js';
import { JournalError } from './journal.js';

/**
 * Allows one rename or undo at a time for a state folder. The operating system releases each kind of lock used here
 * when its process ends, so there are no stale locks.
 */

const RETRY_MS = 25;
const SOCKET_NAME_BYTES = 108;

type Unlock = () => unknown;

/** Locks the folder with flock. That needs koffi; without it this locks nothing, and the socket alone is the lock. */
function lockWithFlock(folder: string): Unlock {
  const [LOCK_EX, LOCK_NB] = [2, 4];
  const fd = openSync(folder, 'r');
  let isTaken: boolean;
  try {
    const result = loadGlibc().func('int flock(int, int)')(fd, LOCK_EX | LOCK_NB) as number;
    isTaken = result !== 0 && loadKoffi().errno() === os.errno.EAGAIN;
  } catch {
    isTaken = false;
  }
  if (!isTaken) return () => closeSync(fd);
  closeSync(fd);
  throw Object.assign(new Error('the folder is locked'), { code: 'EAGAIN' });
}

/**
 * Locks by listening on an abstract socket, to which nobody connects. That needs no koffi, but a container cannot see
 * it.
 */
async function lockWithSocket(folder: string): Promise<Unlock> {
  const { dev, ino } = statSync(folder, { bigint: true });
  const server = lateRequire<typeof net>('node:net').createServer((socket) => socket.destroy());
  // Node 20 pads the name with NULs, and later versions do not. Pad it here, so that all versions use the same name.
  const name = `\0xypcre-renames-${dev}-${ino}`.padEnd(SOCKET_NAME_BYTES, '\0');
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(name, resolve));
  return () => new Promise((resolve) => server.close(resolve));
}

async function lockBothWays(folder: string): Promise<Unlock> {
  const releaseFolder = lockWithFlock(folder);
  try {
    const releaseSocket = await lockWithSocket(folder);
    return () => Promise.all([releaseSocket(), releaseFolder()]);
  } catch (error) {
    releaseFolder();
    throw error;
  }
}

/**
 * On Windows and macOS, locks by opening a file exclusively. Node passes these flags on, but has no constants for them.
 */
function lockByOpening(folder: string): Unlock {
  const [UV_FS_O_EXLOCK, O_EXLOCK] = [0x1000_0000, 0x20];
  const alone = process.platform === 'win32' ? UV_FS_O_EXLOCK : O_EXLOCK | constants.O_NONBLOCK;
  // The lock file is beside the folder, because a new file inside would change `historyVersion`.
  const fd = openSync(`${folder}.lock`, constants.O_RDWR | constants.O_CREAT | alone, 0o600);
  return () => closeSync(fd);
}

async function tryLock(home: string): Promise<Unlock | undefined> {
  const folder = journalFolder(home);
  try {
    makeJournalFolder(home);
    return process.platform === 'linux' ? await lockBothWays(folder) : lockByOpening(folder);
  } catch (error) {
    if (['EADDRINUSE', 'EBUSY', 'EAGAIN'].includes(String(codeOf(error)))) return undefined;
    throw new JournalError(folder, error);
  }
}

/** Runs `work` under the lock. While waiting, calls `onWait` with the time so far; that may throw to give up. */
export async function withRenameLock<Result>(
  home: string,
  onWait: (waitedMs: number) => void,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  for (let waitedMs = 0; ; waitedMs += RETRY_MS) {
    const release = await tryLock(home);
    if (release) {
      try {
        return await work();
      } finally {
        await release();
      }
    }
    onWait(waitedMs);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
