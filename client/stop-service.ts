import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { claimFile, isAlive } from '../protocol/discovery.js';
import type { Client } from './client.js';

const STOPPING_MS = 10_000;

/** Asks a service to stop, and waits until it has released its state folder. */
export async function stopService(home: string, client: Client): Promise<void> {
  const { pid } = await client.call('status');
  await client.call('service.stop');
  await client.close();
  const deadline = Date.now() + STOPPING_MS;
  while (isAlive(pid) && existsSync(claimFile(home, pid))) {
    if (Date.now() > deadline) throw new Error(`the service (pid ${pid}) did not stop`);
    await sleep(20);
  }
}
