import { accessSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { AtomicFile } from './atomic-file.js';
import { backUp } from './backup.js';
import { removeFile } from './busy-retry.js';
import { checkUnchanged, type FileStamp } from './file-stamp.js';
import { withFolderLock } from './folder-lock.js';
import { copyMetadata } from './metadata/copy-metadata.js';
import { replaceFile } from './metadata/windows.js';
import { realPath } from './real-path.js';
import { plainMessage } from './system-errors.js';

/** New content for a user's file. The file is replaced only once all of the content is on disk. */
export class ReplacedFile {
  /** What the new file loses, as notices that are worded to follow the file's name. */
  readonly losses: string[];
  private readonly mode: number;
  private readonly path: string;
  private readonly file: AtomicFile;

  /** `stamp` is the file's metadata from when it was read. */
  constructor(
    readonly name: string,
    private readonly stamp: FileStamp,
  ) {
    this.path = realPath(name);
    checkWritable(this.path);
    this.file = new AtomicFile(this.path);
    try {
      ({ mode: this.mode, losses: this.losses } = copyMetadata(this.path, stamp, this.file.temporary));
    } catch (error) {
      this.discard();
      throw error;
    }
    if (stamp.nlink > 1) {
      const others = `${stamp.nlink - 1} other hard link${stamp.nlink > 2 ? 's' : ''}`;
      this.losses.push(`is no longer the same file as its ${others}, where the old content stays`);
    }
  }

  write(bytes: Buffer): void {
    this.file.write(bytes);
  }

  /** Replaces the file. If that fails, the file is unchanged, and no new backup is left. */
  async commit(keepsBackup: boolean): Promise<void> {
    const { file, path, stamp } = this;
    let backup: string | undefined;
    try {
      file.setMode(this.mode);
      await file.sync();
      if (keepsBackup) backup = await backUp(this.name, stamp);
      await withFolderLock(dirname(path), () => {
        checkUnchanged(path, stamp);
        if (process.platform === 'win32')
          file.commit((...paths) => this.losses.push(...replaceFile(...paths)));
        else file.commit();
      });
    } catch (error) {
      if (backup) removeFile(backup);
      throw error;
    } finally {
      file.discard();
    }
  }

  discard(): void {
    this.file.discard();
  }
}

/** Replacing a file needs write permission only on its folder. This check makes a read-only file stay untouched. */
function checkWritable(path: string): void {
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw new Error(`may not be written (${plainMessage(error)})`, { cause: error });
  }
}
