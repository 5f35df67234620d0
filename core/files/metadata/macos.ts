import { lastErrno, loadLibSystem } from '../../runtime/koffi.js';
import { systemError } from '../system-errors.js';

const [COPYFILE_ACL, COPYFILE_XATTR] = [1, 4];

let copyfile: ((from: string, to: string, state: null, flags: number) => number) | undefined;

/** Copies the access list and the extended attributes, among them Finder's tags. */
export function copyMacMetadata(original: string, copy: string): void {
  copyfile ??= loadLibSystem().func('int copyfile(str, str, void *, uint32_t)');
  if (copyfile(original, copy, null, COPYFILE_ACL | COPYFILE_XATTR) === 0) return;
  const code = lastErrno();
  // ENOTSUP means that the volume has no access lists or attributes to copy.
  if (code !== 'ENOTSUP') throw systemError(code);
}
