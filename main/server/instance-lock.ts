import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { VerifiedConnection, reasonOf } from '../../client/handshake.js';
import { removeFile } from '../../core/files/busy-retry.js';
import { claimFile, findService, isAlive, type ServiceAddress } from '../../protocol/discovery.js';

/** How long a lock file is respected while its process is not yet serving. */
const STARTING_MS = 15_000;

export class AlreadyRunning extends Error {
  constructor(readonly address: ServiceAddress) {
    super(`a service is already running for this state folder (pid ${address.pid}, port ${address.port})`);
  }
}

export function unlockStateFolder(home: string): void {
  removeFile(claimFile(home, process.pid));
}

/**
 * Allows one service per state folder. Each process creates a lock file with its own pid in the name, and then looks
 * for others. So two cannot both find none, and a dead process's file can be removed without a race.
 */
export async function lockStateFolder(home: string): Promise<void> {
  for (;;) {
    writeFileSync(claimFile(home, process.pid), '', { mode: 0o600 });
    const otherPids = readdirSync(home)
      .map((name) => Number(/^service-(\d+)\.lock$/.exec(name)?.[1]))
      .filter((pid) => pid > 0 && pid !== process.pid);

    let contested = false;
    for (const pid of otherPids) {
      const address = findService(home);
      if (address?.pid === pid && (await isServing(address))) {
        unlockStateFolder(home);
        throw new AlreadyRunning(address);
      }
      // Process ids are reused, so an old lock file is stale even if a process with its id is alive.
      const claimedAt = statSync(claimFile(home, pid), { throwIfNoEntry: false })?.mtimeMs;
      if (claimedAt === undefined) continue;
      if (address?.pid !== pid && isAlive(pid) && Date.now() - claimedAt < STARTING_MS) contested = true;
      else removeFile(claimFile(home, pid));
    }
    if (!contested) return;
    unlockStateFolder(home);
    await sleep(20 + Math.random() * 100);
  }
}

/** A suspended service does not answer, and so loses its lock. When it resumes, it notices that and exits. */
async function isServing(address: ServiceAddress): Promise<boolean> {
  try {
    (await VerifiedConnection.open(address, 'xypcre')).socket.destroy();
    return true;
  } catch (error) {
    return reasonOf(error) === 'outdated';
  }
}
