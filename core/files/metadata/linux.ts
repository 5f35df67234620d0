import { lastErrno, loadGlibc } from '../../runtime/koffi.js';
import { systemError } from '../system-errors.js';

/** Copies extended attributes on Linux. A file's access list is one of them. */

/** The kernel's limit for a value, and for the list of names. */
const MAX_BYTES = 65_536;
const ACCESS_LIST = 'system.posix_acl_access';
/** The attributes that control access: the access lists of local volumes, NFS and SMB, and the SELinux label. */
const GOVERNS_ACCESS = /^system\..*acl|^security\.selinux$/;
/** Checksums of the old content. They are not copied: the kernel computes new ones. */
const CHECKSUMS = ['security.ima', 'security.evm'];

/** Each returns -1 for a failure. Names are NUL-ended bytes, as they need not be UTF-8. */
interface Calls {
  list(path: string, into: Buffer, size: number): number;
  get(path: string, name: Buffer, into: Buffer, size: number): number;
  set(path: string, name: Buffer, value: Buffer, size: number, flags: 0): number;
  remove(path: string, name: Buffer): number;
}

function declareCalls(): Calls {
  const libc = loadGlibc();
  return {
    list: libc.func('long listxattr(str, void *, size_t)'),
    get: libc.func('long getxattr(str, void *, void *, size_t)'),
    set: libc.func('int setxattr(str, void *, void *, size_t, int)'),
    remove: libc.func('int removexattr(str, void *)'),
  };
}

class Attributes {
  private readonly calls = declareCalls();
  private readonly buffer = Buffer.allocUnsafeSlow(MAX_BYTES);

  /** The names of a file's attributes, decoded as Latin-1 so that any bytes survive. */
  namesOf(path: string): string[] {
    const size = this.calls.list(path, this.buffer, MAX_BYTES);
    if (size >= 0) return this.buffer.toString('latin1', 0, size).split('\0').slice(0, -1);
    const code = lastErrno();
    if (['ENOTSUP', 'EOPNOTSUPP', 'ENOSYS'].includes(code)) return [];
    throw systemError(code);
  }

  /** Copies one attribute. Returns an error code such as `EPERM`, or `undefined` on success. */
  copy(name: string, from: string, to: string): string | undefined {
    const value = this.valueOf(from, name);
    if (!value) return lastErrno();
    // Skip a value that is already right. Some volumes give all files the same label, and let nobody set it.
    if (this.valueOf(to, name)?.equals(value)) return undefined;
    return this.calls.set(to, bytesOf(name), value, value.length, 0) === 0 ? undefined : lastErrno();
  }

  remove(path: string, name: string): void {
    if (this.calls.remove(path, bytesOf(name)) !== 0) throw systemError(lastErrno());
  }

  private valueOf(path: string, name: string): Buffer | undefined {
    const size = this.calls.get(path, bytesOf(name), this.buffer, MAX_BYTES);
    return size < 0 ? undefined : Buffer.from(this.buffer.subarray(0, size));
  }
}

function bytesOf(name: string): Buffer {
  return Buffer.from(`${name}\0`, 'latin1');
}

let attributes: Attributes | undefined;

export function hasAccessList(path: string): boolean {
  attributes ??= new Attributes();
  return attributes.namesOf(path).some((name) => /^system\..*acl/.test(name));
}

/** Returns the names of the attributes that could not be copied. Throws if one of those controls access. */
export function copyExtendedAttributes(original: string, copy: string): string[] {
  attributes ??= new Attributes();
  const names = attributes.namesOf(original).filter((name) => !CHECKSUMS.includes(name));
  // A new file gets its folder's default access list, which the original may not have.
  if (!names.includes(ACCESS_LIST) && attributes.namesOf(copy).includes(ACCESS_LIST))
    attributes.remove(copy, ACCESS_LIST);

  const lost: string[] = [];
  for (const name of names) {
    const failure = attributes.copy(name, original, copy);
    if (failure && GOVERNS_ACCESS.test(name)) throw systemError(failure);
    if (failure) lost.push(Buffer.from(name, 'latin1').toString());
  }
  return lost;
}
