import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { claimFile } from '../main/server/instance-lock.js';
import { isAlive, type ServiceAddress } from '../protocol/discovery.js';
import { postCall } from './post-call.js';

const STOPPING_MS = 10_000;

/** Asks a service to stop, and waits until it has let go of its state folder. */
export async function stopService(home: string, address: ServiceAddress): Promise<void> {
  await postCall(address, 'service.stop', {});
  const deadline = Date.now() + STOPPING_MS;
  while (isAlive(address.pid) && existsSync(claimFile(home, address.pid))) {
    if (Date.now() > deadline) throw new Error(`the service (pid ${address.pid}) did not stop`);
    await sleep(20);
  }
}
