import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { VerifiedConnection, reasonOf } from '../../client/handshake.js';
import { removeFile } from '../../core/files/busy-retry.js';
import { claimFile, findService, isAlive, type ServiceAddress } from '../../protocol/discovery.js';

/** How long a claim holds without a service behind it. */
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
 * One service per state folder. Each contender leaves a claim in its own name and then looks for others, so
 * two can never both see none, and a dead one's claim can be removed without a race.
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
      // Process ids are reused, so a live process proves nothing once its claim is old.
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

/** A service that is suspended loses its claim. When it wakes, it finds that out, and ends. */
async function isServing(address: ServiceAddress): Promise<boolean> {
  try {
    (await VerifiedConnection.open(address, 'xypcre')).socket.destroy();
    return true;
  } catch (error) {
    return reasonOf(error) === 'outdated';
  }
}
