import Conf from 'conf';
import type { Host } from './host.js';
import { Service } from './service.js';

/** The service without Electron. conf is electron-store's base class, and reads and writes the same file. */
export function startHeadless(host: Omit<Host, 'Store' | 'openWindow'>): Promise<Service> {
  return Service.start({ ...host, Store: Conf });
}
