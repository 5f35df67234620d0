import { hasStrays } from '../../encodings/stray-bytes.js';
import type { Folder } from '../folder.js';
import type { RenameItem } from './items.js';

/** Splits names into stem and extension, and checks new names. */

/** A leading dot does not start an extension, and `.tar.gz` and the like count as one. */
const EXTENSION = /(?!^)(?:\.tar)?\.[^.]*$/i;

/** The extension with its dot. Folders have none. */
export function extensionOf(folder: Folder, name: string): string {
  return (!folder.isFolder(name) && EXTENSION.exec(name)?.[0]) || '';
}

export function stemOf(folder: Folder, name: string): string {
  return folder.isFolder(name) ? name : withoutExtension(name);
}

export function withoutExtension(fileName: string): string {
  return fileName.replace(EXTENSION, '');
}

/** The text that the pattern is matched against: the item's name or stem, in composed form (NFC). */
export function subjectOf({ folder, name }: RenameItem, stem: boolean): string {
  const subject = stem ? stemOf(folder, name) : name;
  return /[^\0-\x7f]/.test(subject) ? subject.normalize('NFC') : subject;
}

/** A warning for a new name that is allowed, but seldom intended. `isFolder` can be slow, so it is tested last. */
export function nameWarning({ folder, name }: RenameItem, to: string): string | undefined {
  if (to.startsWith(' ')) return 'the new name starts with a space';
  if (to.endsWith(' ')) return 'the new name ends in a space';
  if (to.startsWith('.') && !name.startsWith('.')) return 'the new name starts with a dot, which hides it';
  if (/ (?:\.tar)?\.[^.]+$/i.test(to) && !folder.isFolder(name))
    return 'the new name has a space before its extension';
  const hasExtension = (whole: string): boolean => whole.lastIndexOf('.') > 0 && !whole.endsWith('.');
  if (!hasExtension(to) && hasExtension(name) && !folder.isFolder(name))
    return 'the new name has lost its extension';
  return undefined;
}

const MAX_NAME = 255;
/** FAT, exFAT and many network shares refuse these on any system. */
export const FORBIDDEN_ON_WINDOWS = /[\0-\x1f<>:"\\|?*]/;
const RESERVED_ON_WINDOWS = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

/** Why `from` cannot be renamed to `to`, judging by the two names alone. Collisions are checked in plan.ts. */
export function nameProblem(from: string, to: string, platform: string): string | undefined {
  const isWindows = platform === 'win32';
  if (hasStrays(from) || /\p{Surrogate}/u.test(to)) return 'the name is not valid UTF-8';
  if (to === '') return 'the new name is empty';
  if (to === '.' || to === '..') return `“${to}” cannot be a name`;
  if (to.includes('/') || (isWindows && to.includes('\\'))) return 'the new name holds a folder separator';
  // Linux counts bytes. Windows and macOS count characters.
  if ((isWindows || platform === 'darwin' ? to.length : Buffer.byteLength(to)) > MAX_NAME)
    return 'the new name is too long';
  if (!isWindows) return undefined;
  if (FORBIDDEN_ON_WINDOWS.test(to))
    return 'Windows allows no control character and none of < > : " | ? * in a name';
  if (/[. ]$/.test(to)) return 'Windows allows no name that ends in a dot or a space';
  return RESERVED_ON_WINDOWS.test(to) ? 'Windows keeps this name for a device' : undefined;
}
