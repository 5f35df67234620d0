import { accessSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { AtomicFile } from './atomic-file.js';
import { backUp } from './backup.js';
import { removeFile } from './busy-retry.js';
import { checkUnchanged, type FileStamp } from './file-stamp.js';
import { inTurnFor } from './folder-turn.js';
import { realPath } from './real-path.js';
import { plainMessage } from './system-errors.js';

/** New content for a user's file. The file is replaced only when all of that is on the disk. */
export class ReplacedFile {
  /** What the new file will not have of the old one. Each follows the file's name in a notice. */
  readonly losses: string[] = [];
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
    const kept = this.file.giveTo(stamp.uid, stamp.gid);
    if (!kept.owner) {
      this.discard();
      throw new Error('belongs to another user, and would become yours; it has been left as it is');
    }
    if (!kept.group)
      this.losses.push('now belongs to your group, because you are not in the one that it had');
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
      file.setMode(stamp.mode);
      await file.sync();
      if (keepsBackup) backup = await backUp(this.name, stamp);
      await inTurnFor(dirname(path), () => {
        checkUnchanged(path, stamp);
        file.commit();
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
