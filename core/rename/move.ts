import { linkSync, lstatSync, renameSync, unlinkSync } from 'node:fs';
import { constants } from 'node:os';
import { toNamespacedPath } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { codeOf } from '../../protocol/errors.js';
import { retryWhileBusy } from '../files/busy-retry.js';
import { loadGlibc, loadKoffi } from '../koffi.js';

/** Node's own rename overwrites. Each system has a call that refuses to, and koffi reaches it. */

/** Returns the name of the error, such as `EEXIST`, or `undefined` for success. */
type SystemRename = (from: string, to: string) => string | undefined;

const WINDOWS_ERRORS: Record<number, string> = {
  2: 'ENOENT',
  3: 'ENOENT',
  5: 'EPERM',
  19: 'EROFS',
  21: 'ENODEV',
  32: 'EBUSY',
  80: 'EEXIST',
  112: 'ENOSPC',
  183: 'EEXIST',
};
const MESSAGES: Record<string, string> = {
  EEXIST: 'something of that name exists',
  ENOENT: 'it is no longer there',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the volume is read-only',
};
/** The kernel or the file system lacks the call. */
const UNSUPPORTED = ['EINVAL', 'ENOSYS', 'ENOTSUP', 'EOPNOTSUPP'];

function lastErrno(): string {
  const errno = loadKoffi().errno();
  return Object.entries(constants.errno).find(([, number]) => number === errno)?.[0] ?? `error ${errno}`;
}

function loadSystemRename(): SystemRename {
  if (process.platform === 'win32') {
    const kernel = loadKoffi().load('kernel32.dll');
    const move = kernel.func('int __stdcall MoveFileExW(str16, str16, uint32_t)');
    const lastError = kernel.func('uint32_t __stdcall GetLastError()');
    const failure = (code: number): string => WINDOWS_ERRORS[code] ?? `Windows error ${code}`;
    return (from, to) =>
      move(toNamespacedPath(from), toNamespacedPath(to), 0) ? undefined : failure(lastError() as number);
  }
  if (process.platform === 'darwin') {
    const RENAME_EXCL = 4;
    const rename = loadKoffi().load('/usr/lib/libSystem.B.dylib').func('int renamex_np(str, str, uint32_t)');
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
  const message = MESSAGES[code] ?? [...getSystemErrorMap().values()].find(([name]) => name === code)?.[1];
  return Object.assign(new Error(message ?? code), { code });
}

/** Renames, and throws `EEXIST` if the new name is taken, also if it is taken only at that very moment. */
export function moveWithoutOverwriting(from: string, to: string): void {
  retryWhileBusy(() => {
    const code = trySystemRename(from, to);
    if (code !== undefined && UNSUPPORTED.includes(code)) moveByLink(from, to);
    else if (code !== undefined) throw failure(code);
  });
}

/** A hard link also refuses a name that is taken. Where there are none, a look just before is all that is left. */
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
