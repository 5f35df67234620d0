import { existsSync, renameSync } from 'node:fs';
import { dirname, join, toNamespacedPath } from 'node:path';
import { temporaryName } from '../atomic-file.js';
import { isBusy, removeFile, retryWhileBusy } from '../busy-retry.js';
import { systemError } from '../system-errors.js';
import { ATTRIBUTE, lastWindowsError, windowsApi } from '../windows-api.js';

const DACL_SECURITY_INFORMATION = 4;
/** A security descriptor's header, and the largest access list that may follow it. */
const [HEADER_BYTES, MAX_LIST_BYTES] = [20, 65_536];
const REPLACEFILE_IGNORE_ACL_ERRORS = 4;

/** Returns `undefined` on a volume that has no access lists. */
function descriptorOf(path: string): Buffer | undefined {
  const descriptor = Buffer.alloc(HEADER_BYTES + MAX_LIST_BYTES);
  const { GetFileSecurityW } = windowsApi();
  if (
    GetFileSecurityW(
      toNamespacedPath(path),
      DACL_SECURITY_INFORMATION,
      descriptor,
      descriptor.length,
      new Uint32Array(1),
    )
  )
    return descriptor;
  const code = lastWindowsError();
  if (code === 'ENOTSUP') return undefined;
  throw systemError(code);
}

/** Call this before writing any content, because until then the new file has its folder's access list. */
export function copyAccessList(original: string, copy: string): void {
  const wanted = descriptorOf(original);
  // Skip a list that is already right. That is the usual case, and a network share may allow writing files but not
  // setting lists.
  if (!wanted || descriptorOf(copy)?.subarray(HEADER_BYTES).equals(wanted.subarray(HEADER_BYTES))) return;
  if (!windowsApi().SetFileSecurityW(toNamespacedPath(copy), DACL_SECURITY_INFORMATION, wanted))
    throw systemError(lastWindowsError());
}

/** Copies Hidden, System and Not Indexed. Archive is set too, as it tells backup programs that the file has changed. */
function copyAttributes(original: string, copy: string): void {
  const { GetFileAttributesW, SetFileAttributesW } = windowsApi();
  const attributes = GetFileAttributesW(toNamespacedPath(original));
  if (attributes === -1) throw systemError(lastWindowsError());
  const kept = attributes & (ATTRIBUTE.hidden | ATTRIBUTE.system | ATTRIBUTE.notIndexed);
  if (kept !== 0 && !SetFileAttributesW(toNamespacedPath(copy), kept | ATTRIBUTE.archive))
    throw systemError(lastWindowsError());
}

/**
 * Replaces a user's file with a new one. Unlike a rename, `ReplaceFileW` keeps the creation time, named streams,
 * encryption and compression. Returns notices about anything that was lost, worded to follow the file's name.
 *
 * `ReplaceFileW` first moves the old file aside, and can fail after that. It is given a backup name, because without
 * one the old file would then be lost.
 */
export function replaceFile(replacement: string, original: string): string[] {
  const aside = join(dirname(original), temporaryName());
  copyAttributes(original, replacement);
  const paths = [original, replacement, aside].map(toNamespacedPath) as [string, string, string];
  if (windowsApi().ReplaceFileW(...paths, REPLACEFILE_IGNORE_ACL_ERRORS, null, null)) return removeOld(aside);

  const error = systemError(lastWindowsError());
  if (existsSync(aside)) putBack(aside, original);
  if (isBusy(error)) throw error;
  // Some network and virtual drives do not support ReplaceFileW.
  renameSync(replacement, original);
  return ['may have lost its creation time and named streams, which this volume cannot carry over'];
}

function removeOld(aside: string): string[] {
  try {
    removeFile(aside);
    return [];
  } catch {
    return [`has been rewritten, but its old content could not be removed from ${aside}`];
  }
}

function putBack(aside: string, original: string): void {
  try {
    retryWhileBusy(() => renameSync(aside, original));
  } catch (error) {
    throw new Error(`could not be replaced, and its content is now in ${aside}`, { cause: error });
  }
}
