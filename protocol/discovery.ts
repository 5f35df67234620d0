import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The content of `service.json`. */
export interface ServiceAddress {
  port: number;
  token: string;
  pid: number;
  version: string;
}

export function stateFolder(): string {
  const { XYPCRE_HOME } = process.env;
  return XYPCRE_HOME ? resolve(XYPCRE_HOME) : join(configRoot(), 'xypcre');
}

/** Where the platform keeps the per-user folders of apps. */
export function configRoot(): string {
  if (process.platform === 'win32') return process.env.APPDATA || join(homedir(), 'AppData', 'Roaming');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
}

export function serviceFile(home: string): string {
  return join(home, 'service.json');
}

/** The file by which a service claims its state folder. */
export function claimFile(home: string, pid: number): string {
  return join(home, `service-${pid}.lock`);
}

/**
 * Reads `service.json`. Returns `undefined` if it is missing or damaged, or if its process has gone. Process ids
 * and ports are reused, so only the proof in identity.ts shows that the address is still the service's.
 */
export function findService(home: string): ServiceAddress | undefined {
  try {
    const address = JSON.parse(readFileSync(serviceFile(home), 'utf8')) as ServiceAddress;
    const { port, token, pid } = address;
    const whole = Number.isInteger(port) && port > 0 && port < 65_536 && /^[\w-]+$/.test(token);
    return whole && isAlive(pid) ? address : undefined;
  } catch {
    return undefined;
  }
}

/** Another user's process counts as dead, because it cannot be this user's service. */
export function isAlive(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}
