import type * as childProcess from 'node:child_process';
import { fchownSync, fstatSync } from 'node:fs';
import { messageOf } from '../../../protocol/errors.js';
import { hasKoffi } from '../../runtime/koffi.js';
import { lateRequire } from '../../runtime/late-require.js';
import type { FileStamp } from '../file-stamp.js';
import { copyExtendedAttributes, hasAccessList } from './linux.js';
import { copyMacMetadata } from './macos.js';
import { copyAccessList } from './windows.js';

/** A file that has just been made, and is still empty. */
export interface NewFile {
  path: string;
  fd: number;
}

export interface CopiedMetadata {
  /** The mode for the new file. Set it after the last write, because a write clears the set-user-ID bit. */
  mode: number;
  /** What could not be copied, as notices that are worded to follow the file's name. */
  losses: string[];
}

/**
 * Copies the owner, group, access list and extended attributes of a user's file to a new file. Throws if anyone would
 * gain access to the content, or if the owner would lose it.
 */
export function copyMetadata(original: string, { uid, gid, mode }: FileStamp, file: NewFile): CopiedMetadata {
  const present = fstatSync(file.fd);
  // Only root can change a file's owner. Other users can set the group to any that they are in.
  if (present.uid !== uid && !tryChown(file.fd, uid, -1))
    throw new Error('belongs to another user, and would become yours; it has been left as it is');
  const keepsGroup = present.gid === gid || tryChown(file.fd, -1, gid);
  if (!keepsGroup && process.platform === 'linux' && (!hasKoffi() || hasAccessList(original)))
    throw new Error(
      `has been left as it is, because you are not in its group, and ${hasKoffi() ? 'its access list would mean something else in yours' : 'the optional package koffi is needed to look for an access list'}`,
    );
  const losses = copyAccessAndAttributes(original, file).map(
    (name) => `has lost its extended attribute ${name}`,
  );
  if (keepsGroup) return { mode, losses };

  // The group is now a different one, so some users have moved between "group" and "others". To give nobody more
  // access, both get only the rights that both had.
  const shared = mode & (mode >> 3) & 0o7;
  const groupLoss =
    'now belongs to your group, because you are not in the one that it had; the group has no more rights than others';
  return { mode: (mode & 0o5700) | (shared << 3) | shared, losses: [groupLoss, ...losses] };
}

function tryChown(fd: number, uid: number, gid: number): boolean {
  try {
    fchownSync(fd, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** Returns the names of the extended attributes that could not be copied. */
function copyAccessAndAttributes(original: string, file: NewFile): string[] {
  try {
    if (!hasKoffi()) copyWithoutKoffi(original, file.path);
    else if (process.platform === 'win32') copyAccessList(original, file.path);
    else if (process.platform === 'darwin') copyMacMetadata(original, file.path);
    else return copyExtendedAttributes(original, file.path);
    return [];
  } catch (error) {
    throw new Error(`has been left as it is, because its access list cannot be kept (${messageOf(error)})`, {
      cause: error,
    });
  }
}

/** Node has no API for access lists. Without koffi, GNU cp copies them, at the cost of a process for each file. */
function copyWithoutKoffi(original: string, copy: string): void {
  const failure = new Error('that needs the optional package koffi, which is not installed');
  if (process.platform !== 'linux') throw failure;
  const { execFileSync } = lateRequire<typeof childProcess>('node:child_process');
  try {
    execFileSync('cp', ['--attributes-only', '--preserve=mode,xattr', '--', original, copy], {
      stdio: 'ignore',
    });
  } catch {
    throw failure;
  }
}
