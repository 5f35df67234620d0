import { linkSync, lstatSync, renameSync, unlinkSync } from 'node:fs';
import { toNamespacedPath } from 'node:path';
import { codeOf } from '../../../protocol/errors.js';
import { retryWhileBusy } from '../../files/busy-retry.js';
import { systemError } from '../../files/system-errors.js';
import { lastWindowsError, windowsApi } from '../../files/windows-api.js';
import { lastErrno, loadGlibc, loadLibSystem } from '../../runtime/koffi.js';

/**
 * Renames without overwriting. Node's `rename` overwrites, so each system's own call for this is made through koffi.
 */

/** Returns the name of the error, such as `EEXIST`, or `undefined` for success. */
type SystemRename = (from: string, to: string) => string | undefined;

const MESSAGES: Record<string, string> = {
  EEXIST: 'something of that name exists',
  ENOENT: 'it is no longer there',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the volume is read-only',
};
/** The errors that mean that the kernel or the file system does not support the call. */
const UNSUPPORTED = ['EINVAL', 'ENOSYS', 'ENOTSUP', 'EOPNOTSUPP'];

function loadSystemRename(): SystemRename {
  if (process.platform === 'win32') {
    const { MoveFileExW } = windowsApi();
    return (from, to) =>
      MoveFileExW(toNamespacedPath(from), toNamespacedPath(to), 0) ? undefined : lastWindowsError();
  }
  if (process.platform === 'darwin') {
    const RENAME_EXCL = 4;
    const rename = loadLibSystem().func('int renamex_np(str, str, uint32_t)');
    return (from, to) => (rename(from, to, RENAME_EXCL) === 0 ? undefined : lastErrno());
  }
  const [AT_FDCWD, RENAME_NOREPLACE] = [-100, 1];
  const rename = loadGlibc().func('int renameat2(int, str, int, str, uint32_t)');
  return (from, to) =>
    rename(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) === 0 ? undefined : lastErrno();
}

let systemRename: SystemRename | undefined;

function trySystemRename(from: string, to: string): string | undefined {
  try {
    systemRename ??= loadSystemRename();
  } catch {
    systemRename = () => 'ENOSYS';
  }
  return systemRename(from, to);
}

function failure(code: string): Error {
  return systemError(code, MESSAGES[code]);
}

/** Renames, and throws `EEXIST` if the new name is taken, also if it is taken only at that very moment. */
export function moveWithoutOverwriting(from: string, to: string): void {
  retryWhileBusy(() => {
    const code = trySystemRename(from, to);
    if (code !== undefined && UNSUPPORTED.includes(code)) moveByLink(from, to);
    else if (code !== undefined) throw failure(code);
  });
}

/**
 * The fallback: a hard link also fails if the name is taken. Without hard links, all that can be done is to check just
 * before renaming.
 */
export function moveByLink(from: string, to: string): void {
  try {
    if (!lstatSync(from).isFile()) throw new Error('only a file can be linked');
    linkSync(from, to);
  } catch (error) {
    if (codeOf(error) === 'EEXIST' || lstatSync(to, { throwIfNoEntry: false })) throw failure('EEXIST');
    return renameSync(from, to);
  }
  try {
    unlinkSync(from);
  } catch (error) {
    unlinkSync(to);
    throw error;
  }
}
