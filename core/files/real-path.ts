import { realpathSync } from 'node:fs';

/**
 * The path with links resolved, spelled as on disk. The native call fails on some virtual drives of Windows, and under
 * Wine for a long path. Node's own version then resolves the links, but keeps the spelling that was given.
 */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (process.platform !== 'win32') throw error;
    return realpathSync(path);
  }
}
