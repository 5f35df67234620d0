import { getSystemErrorMap } from 'node:util';
import { codeOf } from '../../protocol/errors.js';
import { isTooLong, reportedMessage } from '../log/log.js';

export function isClosedPipe(error: unknown): boolean {
  // Windows reports a pipe without a reader as EOF.
  return ['EPIPE', 'ECONNRESET', 'EOF'].includes(String(codeOf(error)));
}

/** An error like Node's own, for a call that was made through koffi. `code` is a name such as `EEXIST`. */
export function systemError(code: string, message?: string): Error {
  const usual = [...getSystemErrorMap().values()].find(([name]) => name === code)?.[1];
  return Object.assign(new Error(message ?? usual ?? code), { code });
}

/**
 * The plain part of a system error's message, such as "no such file or directory", without Node's code, call and path.
 */
export function plainMessage(error: unknown): string {
  const { errno, path = '' } = error as NodeJS.ErrnoException;
  const plain = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  // Node turns the bytes of an argument that are not UTF-8 into U+FFFD.
  if (codeOf(error) === 'ENOENT' && path.includes('\ufffd'))
    return 'cannot be found, because its name is not valid UTF-8; rename it, or give it as standard input';
  if (process.platform === 'win32' && ['EPERM', 'EBUSY'].includes(String(codeOf(error))))
    return 'is read-only, or open in another program';
  if (isTooLong(error)) return 'is too large: this would take a text of over 512 MiB, which is the limit';
  return plain ?? reportedMessage(error);
}
