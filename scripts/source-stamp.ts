import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Tells whether dist/ was built from the source as it is now. */

export const SOURCE_FOLDERS = [
  'assets',
  'cli',
  'client',
  'core',
  'hosts',
  'main',
  'preload',
  'protocol',
  'renderer',
  'scripts',
  'xyplorer',
];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'NOTICE'];

/** The build writes its source's stamp here, last of all. */
export const STAMP_FILE = 'dist/source.stamp';

export function sourceStamp(): string {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  );
  const hash = createHash('sha256').update(process.env.XYPCRE_UPDATE_FEED ?? '');
  for (const path of [...SOURCE_FILES, ...inFolders].sort())
    if (statSync(path, { throwIfNoEntry: false })?.isFile())
      hash.update(`\0${path}\0`).update(readFileSync(path));
  return hash.digest('hex');
}

export function isBuildCurrent(): boolean {
  return existsSync(STAMP_FILE) && readFileSync(STAMP_FILE, 'utf8') === sourceStamp();
}
