import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterFile } from './processes.js';

/** Stands for an AppImage: when run, it leaves a file beside itself. */
export const RELEASE = Buffer.from(`#!/bin/sh\ntouch "$0.ran"\nexit\n${'#'.repeat(300_000)}`);

export type Fault = 'checksum' | 'cut' | 'no manifest' | 'no file' | 'plain HTTP';

/** An update feed on loopback. */
export async function serveFeed(fault?: Fault, version = '99.0.0') {
  const sha512 = createHash('sha512')
    .update(fault === 'checksum' ? 'other' : RELEASE)
    .digest('base64');
  const manifest = `version: ${version}\nfiles:\n  - url: xypcre.AppImage\n    sha512: ${sha512}\n    size: ${RELEASE.length}\n`;
  const server = createServer(({ url = '' }, response) => {
    // As on GitHub, each file of the feed redirects to another host. 127.0.0.2 is this machine, but is not trusted.
    const host = fault === 'plain HTTP' && url.endsWith('.AppImage') ? '127.0.0.2' : 'localhost';
    const redirect = (path: string) =>
      response.writeHead(302, { Location: `http://${host}:${port}${path}` }).end();
    if (url.startsWith('/feed/latest-linux') && fault !== 'no manifest') return redirect('/manifest');
    if (url === '/manifest') return response.end(manifest);
    if (url === '/feed/xypcre.AppImage') return redirect('/moved');
    if (url !== '/moved' || fault === 'no file') return response.writeHead(404).end();
    response.setHeader('Content-Length', RELEASE.length);
    return fault === 'cut'
      ? response.write(RELEASE.subarray(0, 100_000), () => response.destroy())
      : response.end(RELEASE);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const close = () => server.close().closeAllConnections();
  afterFile(close);
  return { url: `http://127.0.0.1:${port}/feed`, close };
}
