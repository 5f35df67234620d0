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

/** New content for a user's file. The file is replaced only when all of that is on the disk. */
export class ReplacedFile {
  /** What the new file will not have of the old one. Each follows the file's name in a notice. */
  readonly losses: string[];
  private readonly mode: number;
  private readonly path: string;
  private readonly file: AtomicFile;

  /** `stamp` is that of the file when it was read. */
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

  /** If it fails, the file is as it was, and has no new backup. */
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

/** Replacing a file needs only the folder's permission, so the file's own is checked here. */
function checkWritable(path: string): void {
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw new Error(`may not be written (${plainMessage(error)})`, { cause: error });
  }
}
