import { getSystemErrorMap } from 'node:util';
import { codeOf, messageOf } from '../../protocol/errors.js';

export function isClosedPipe(error: unknown): boolean {
  // Windows reports a pipe without a reader as EOF.
  return ['EPIPE', 'ECONNRESET', 'EOF'].includes(String(codeOf(error)));
}

/** "no such file or directory", without Node's code, call and path around it. */
export function plainMessage(error: unknown): string {
  const { errno, path = '' } = error as NodeJS.ErrnoException;
  const plain = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  // Node turns the bytes of an argument that are not UTF-8 into U+FFFD.
  if (codeOf(error) === 'ENOENT' && path.includes('\ufffd'))
    return 'cannot be found, because its name is not valid UTF-8; rename it, or give it as standard input';
  if (process.platform === 'win32' && ['EPERM', 'EBUSY'].includes(String(codeOf(error))))
    return 'is read-only, or open in another program';
  return plain ?? messageOf(error);
}
