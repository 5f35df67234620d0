import {
  existsSync,
  linkSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { writeAtomically } from '../../core/files/atomic-file.js';
import { removeFile, retryWhileBusy } from '../../core/files/busy-retry.js';
import {
  FORMAT_VERSION,
  parseSettingsJson,
  readStored,
  settingsFile,
  type StoredSettings,
} from '../../core/settings/stored.js';
import { messageOf, XypcreError } from '../../protocol/errors.js';

/** electron-store in the desktop app. Without Electron it is conf, its base class, on the same file. */
export type StoreClass = new (options: {
  cwd: string;
  configFileMode: number;
  deserialize: (json: string) => Record<string, unknown>;
}) => { store: Record<string, unknown> };

/** Reads and writes config.json, without losing its content to damage, a newer release's format or a full disk. */
export class SettingsFile {
  private readonly path: string;
  private readonly backend: InstanceType<StoreClass>;
  content: StoredSettings;
  /** The file's inode, size and times when it was last read. */
  private stamp = '';

  constructor(
    private readonly home: string,
    Store: StoreClass,
    private readonly warn: (message: string) => void,
  ) {
    this.path = settingsFile(home);
    this.content = this.load();
    if (this.content.formatVersion > FORMAT_VERSION) warn(this.newerMessage());
    this.backend = new Store({
      cwd: home,
      configFileMode: 0o600,
      deserialize: (json) => parseSettingsJson(json) as Record<string, unknown>,
    });
  }

  /** Rereads the file if it has been edited by hand. */
  refresh(): void {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
    if (stamp === this.stamp) return;
    const { stored, faults } = readStored(this.home);
    // Ignore a damaged file for now: the user may still be editing it. The next `update` sets it aside.
    if (faults.length === 0) this.content = stored;
    this.stamp = stamp;
  }

  /** Changes the file. It is read again first, so that an edit by hand is kept. */
  update(change: (stored: StoredSettings) => StoredSettings): void {
    const current = this.load(this.content);
    if (current.formatVersion > FORMAT_VERSION) throw new XypcreError('unavailable', this.newerMessage());
    const next = change(current);
    try {
      this.write(next);
    } catch (error) {
      throw new XypcreError('unavailable', `the settings could not be saved: ${messageOf(error)}`);
    }
    this.content = next;
  }

  /** Reads the file. A damaged one is set aside, and replaced by `lastKnown` or else by its valid parts. */
  private load(lastKnown?: StoredSettings): StoredSettings {
    const { stored, faults } = readStored(this.home);
    if (faults.length === 0 || stored.formatVersion > FORMAT_VERSION) return stored;

    const aside = `${this.path}.damaged-${new Date().toISOString().replaceAll(':', '-')}`;
    writeFileSync(aside, readFileSync(this.path), { flag: 'wx', mode: 0o600 });
    writeAtomically(this.path, JSON.stringify(lastKnown ?? stored, null, '\t'));
    this.warn(`${this.path} was damaged (${faults.join('; ')}) and has been set aside as ${aside}`);
    return lastKnown ?? stored;
  }

  /**
   * Writes the file, and checks the result. On a full disk the store puts a truncated file in place and reports no
   * error.
   */
  private write(next: StoredSettings): void {
    const path = existsSync(this.path) ? realpathSync(this.path) : this.path;
    const previous = `${path}.previous`;
    removeFile(previous);
    const kept = tryLink(path, previous);
    try {
      this.backend.store = next;
      if (readStored(this.home).faults.length === 0) return;
      if (kept) retryWhileBusy(() => renameSync(previous, path));
      else removeFile(path);
      throw new Error('the disk took only part of the file');
    } finally {
      removeFile(previous);
    }
  }

  private newerMessage(): string {
    return `${this.path} is from a newer xypcre; this one reads what it can, and saves no changes`;
  }
}

/** Keeps the old content under a second name. A hard link needs no disk space; without links, it is copied. */
function tryLink(path: string, link: string): boolean {
  if (!existsSync(path)) return false;
  try {
    linkSync(path, link);
  } catch {
    writeFileSync(link, readFileSync(path), { mode: 0o600 });
  }
  return true;
}
