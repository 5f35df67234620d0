import type { Status } from '../../protocol/contract.js';

export function describeService({ version, port, pid, desktop, engine }: Status): string {
  const host = desktop ? 'tray app' : 'headless';
  const pcre2 = `PCRE2 ${engine.pcre2}, ${engine.kind}${engine.jit ? ' with JIT' : ''}`;
  return `xypcre ${version} is listening on 127.0.0.1:${port} (${host}, pid ${pid}; ${pcre2})`;
}
