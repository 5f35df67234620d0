import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterFile } from './processes.js';

/** Stands for an AppImage: when run, it leaves a file beside itself. */
export const RELEASE = Buffer.from(`#!/bin/sh\ntouch "$0.ran"\nexit\n${'#'.repeat(300_000)}`);

export type Fault = 'checksum' | 'cut' | 'no manifest' | 'no file';

/** An update feed on loopback. */
export async function serveFeed(fault?: Fault, version = '99.0.0') {
  const sha512 = createHash('sha512')
    .update(fault === 'checksum' ? 'other' : RELEASE)
    .digest('base64');
  const manifest = `version: ${version}\nfiles:\n  - url: xypcre.AppImage\n    sha512: ${sha512}\n    size: ${RELEASE.length}\n`;
  const server = createServer(({ url = '' }, response) => {
    if (url.startsWith('/feed/latest-linux') && fault !== 'no manifest') return response.end(manifest);
    if (url === '/feed/xypcre.AppImage')
      return response.writeHead(302, { Location: `${origin}/moved` }).end();
    if (url !== '/moved' || fault === 'no file') return response.writeHead(404).end();
    response.setHeader('Content-Length', RELEASE.length);
    return fault === 'cut'
      ? response.write(RELEASE.subarray(0, 100_000), () => response.destroy())
      : response.end(RELEASE);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const close = () => server.close().closeAllConnections();
  afterFile(close);
  return { url: `${origin}/feed`, close };
}
