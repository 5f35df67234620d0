import { realpathSync } from 'node:fs';

/**
 * The path with links resolved, in the file system's own spelling. Windows cannot give that on some virtual
 * drives, nor Wine for a long path. There Node resolves the links itself, and the spelling stays as it was given.
 */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (process.platform !== 'win32') throw error;
    return realpathSync(path);
  }
}
