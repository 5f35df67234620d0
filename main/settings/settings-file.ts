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

/** config.json, kept whole through damage, newer releases and full disks. */
export class SettingsFile {
  private readonly path: string;
  private readonly backend: InstanceType<StoreClass>;
  content: StoredSettings;
  /** Tells the file that was last looked at from a changed one. */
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

  /** Takes in an edit by hand, as the command does when it reads the file for itself. */
  refresh(): void {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
    if (stamp === this.stamp) return;
    const { stored, faults } = readStored(this.home);
    // A damaged file is left for the next change to set aside: its editor may not be done with it.
    if (faults.length === 0) this.content = stored;
    this.stamp = stamp;
  }

  /** Starts from the file as it is now, so that an edit by hand is kept too. */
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

  /** A damaged file is set aside. In its place goes `lastKnown`, or else what was sound in it. */
  private load(lastKnown?: StoredSettings): StoredSettings {
    const { stored, faults } = readStored(this.home);
    if (faults.length === 0 || stored.formatVersion > FORMAT_VERSION) return stored;

    const aside = `${this.path}.damaged-${new Date().toISOString().replaceAll(':', '-')}`;
    writeFileSync(aside, readFileSync(this.path), { flag: 'wx', mode: 0o600 });
    writeAtomically(this.path, JSON.stringify(lastKnown ?? stored, null, '\t'));
    this.warn(`${this.path} was damaged (${faults.join('; ')}) and has been set aside as ${aside}`);
    return lastKnown ?? stored;
  }

  /** The store's write is atomic, but on a full disk it puts a cut-off file in place and reports nothing. */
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

/** A link takes no room. File systems that have none get a copy. */
function tryLink(path: string, link: string): boolean {
  if (!existsSync(path)) return false;
  try {
    linkSync(path, link);
  } catch {
    writeFileSync(link, readFileSync(path), { mode: 0o600 });
  }
  return true;
}
