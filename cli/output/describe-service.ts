import { describeEngine } from '../../core/pcre/describe-engine.js';
import type { Status } from '../../protocol/contract.js';

export function describeService({ version, port, pid, desktop, engine }: Status): string {
  const host = desktop ? 'tray app' : 'headless';
  return `xypcre ${version} is listening on 127.0.0.1:${port} (${host}, pid ${pid}; ${describeEngine(engine)})`;
}
