import { lstatSync } from 'node:fs';

/** What tells a file from others in its folder, whatever it is called. `undefined` if nothing is at the path. */
export function identityAt(path: string): string | undefined {
  try {
    const { ino, size, birthtimeMs } = lstatSync(path);
    // Some network file systems give every file the number 0. Windows' numbers may be too large for a double.
    if (ino === 0) return `${size}@${birthtimeMs}`;
    return String(Number.isSafeInteger(ino) ? ino : lstatSync(path, { bigint: true }).ino);
  } catch {
    return undefined;
  }
}
