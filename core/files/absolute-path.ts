import { isAbsolute, resolve, sep } from 'node:path';

/**
 * Makes a path absolute without `resolve`, which would drop `link/..` although Linux and macOS follow the link first.
 * Windows drops it too, so there `resolve` is right.
 */
export function absolutePath(cwd: string, path: string): string {
  if (process.platform === 'win32') return resolve(cwd, path);
  return isAbsolute(path) ? path : cwd + sep + path;
}
