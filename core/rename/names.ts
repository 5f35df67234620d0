import { hasStrays } from '../encodings/stray-bytes.js';
import type { Fields } from './fields.js';
import type { Item } from './items.js';

/** From a pattern's results to new names, and what can be wrong with a name by itself. */

/**
 * With `stem`, a file's extension is kept from the pattern. A folder has none, a leading dot starts none, and
 * `.tar` is one with the ending after it.
 */
function extensionOf({ folder, name }: Item, stem: boolean): string {
  return (stem && !folder.isFolder(name) && /(?!^)(?:\.tar)?\.[^.]*$/i.exec(name)?.[0]) || '';
}

/** What the pattern sees of an item. */
export function subjectOf(item: Item, stem: boolean): string {
  const subject = item.name.slice(0, item.name.length - extensionOf(item, stem).length);
  return /[^\0-\x7f]/.test(subject) ? subject.normalize('NFC') : subject;
}

/** The new name of each item, given the pattern's results. Items must be in natural order. */
export function newNames(items: Item[], results: string[], stem: boolean, fields: Fields): string[] {
  return items.map((item, index) => {
    const result = fields.fill(results[index] ?? '', item);
    // A name that would only be composed is left as it is. An empty stem makes an empty name, not a hidden file.
    return result === subjectOf(item, stem) ? item.name : result && result + extensionOf(item, stem);
  });
}

const MAX_NAME = 255;
const RESERVED_ON_WINDOWS = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

/** Why an item that is called `from` cannot be called `to`, whatever else its folder holds. */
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
  if (/[<>:"|?*]|[^ -\uffff]/.test(to))
    return 'Windows allows no control character and none of < > : " | ? * in a name';
  if (/[. ]$/.test(to)) return 'Windows allows no name that ends in a dot or a space';
  return RESERVED_ON_WINDOWS.test(to) ? 'Windows keeps this name for a device' : undefined;
}
