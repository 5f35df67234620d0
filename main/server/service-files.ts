import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, relative } from 'node:path';
import { writeAtomically } from '../../core/files/atomic-file.js';
import { removeFile } from '../../core/files/busy-retry.js';
import { realPath } from '../../core/files/real-path.js';
import { VERSION } from '../../core/runtime/build-info.js';
import { claimFile, findService, serviceFile, type ServiceAddress } from '../../protocol/discovery.js';
import { AlreadyRunning, lockStateFolder, unlockStateFolder } from './instance-lock.js';

const CHECK_MS = 1000;

/** The files that show that this service is running: its lock file, and `service.json`. */
export class ServiceFiles {
  private address: ServiceAddress | undefined;
  private timer: NodeJS.Timeout | undefined;
  private left = false;

  private constructor(private readonly home: string) {}

  /** Throws `AlreadyRunning` if the state folder has a service. */
  static async claim(home: string): Promise<ServiceFiles> {
    mkdirSync(home, { recursive: true, mode: 0o700 });
    await lockStateFolder(home);
    return new ServiceFiles(home);
  }

  publish(port: number, token: string): void {
    if (this.left) return;
    const address = { port, token, pid: process.pid, version: VERSION };
    writeAtomically(serviceFile(this.home), `${JSON.stringify(address, null, 2)}\n`);
    this.address = address;
  }

  /** Checks every second that the files still exist, and restores them, unless another service has taken the folder. */
  keep(listener: { onRestored(): void; onReplaced(): void }): void {
    const check = async (): Promise<void> => {
      try {
        if (await this.restore()) listener.onRestored();
      } catch (error) {
        if (error instanceof AlreadyRunning) return listener.onReplaced();
      }
      if (!this.left) this.timer?.refresh();
    };
    this.timer = setTimeout(() => void check(), CHECK_MS);
  }

  /** Removes `service.json`, so that callers no longer find this service. */
  withdraw(): void {
    this.left = true;
    clearTimeout(this.timer);
    try {
      if (findService(this.home)?.pid === process.pid) removeFile(serviceFile(this.home));
    } catch {
      // A stale file is harmless.
    }
  }

  /** Removes the lock file, so that another service can start. */
  release(): void {
    unlockStateFolder(this.home);
  }

  private async restore(): Promise<boolean> {
    const { home, address } = this;
    if (!address || [claimFile(home, process.pid), serviceFile(home)].every((path) => existsSync(path)))
      return false;
    await ServiceFiles.claim(home);
    if (this.left) this.release();
    this.publish(address.port, address.token);
    return !this.left;
  }
}

/**
 * Whether the state folder is outside the user's profile on Windows. File modes do nothing there: only the profile's
 * permissions keep other users out.
 */
export function isExposed(home: string): boolean {
  if (process.platform !== 'win32') return false;
  const path = relative(realPath(homedir()), realPath(home));
  return path.startsWith('..') || isAbsolute(path);
}
