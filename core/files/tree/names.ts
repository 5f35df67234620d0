import { toNamespacedPath } from 'node:path';
import { hasKoffi } from '../../runtime/koffi.js';
import { ATTRIBUTE, windowsApi } from '../windows-api.js';

/** The entries of a folder that searches and renames treat specially. */

export const USUALLY_IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

/** Whether this is version control's own folder, in which a change would break the repository. `.git` can also be a file. */
export function belongsToRepository(name: string): boolean {
  return /^\.(?:git|hg|svn)$/i.test(name);
}

/** Whether an item has one of these attributes of Windows. Always false on other systems, and without koffi. */
export function hasAttribute(path: string, ...names: ('hidden' | 'system')[]): boolean {
  if (process.platform !== 'win32' || !hasKoffi()) return false;
  const attributes = windowsApi().GetFileAttributesW(toNamespacedPath(path));
  return attributes !== -1 && names.some((name) => (attributes & ATTRIBUTE[name]) !== 0);
}
