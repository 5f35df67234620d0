import { statSync } from 'node:fs';
import { realPath } from '../../../core/files/real-path.js';

/** The paths that do not lead to a file named earlier. Hard links each count, as each is replaced. */
export function distinctFiles(paths: string[]): string[] {
  const firsts = new Map<string, string>();
  for (const path of paths) {
    const identity = identityOf(path) ?? path;
    if (!firsts.has(identity)) firsts.set(identity, path);
  }
  return [...firsts.values()];
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino, nlink } = statSync(path, { bigint: true });
    // Some network file systems give every file the number 0.
    return nlink > 1n || ino === 0n ? realPath(path) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
