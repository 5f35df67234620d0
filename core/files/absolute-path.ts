import { isAbsolute, resolve, sep } from 'node:path';

/** `resolve` would cut `link/..` short, where the system follows the link. Windows does cut it short. */
export function absolutePath(cwd: string, path: string): string {
  if (process.platform === 'win32') return resolve(cwd, path);
  return isAbsolute(path) ? path : cwd + sep + path;
}
