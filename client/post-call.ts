import { connect } from 'node:net';
import type { ServiceAddress } from '../protocol/discovery.js';
import { XypcreError, type RpcError } from '../protocol/errors.js';

/** One call over a bare socket: an HTTP or WebSocket client takes longer to load than the call takes. */
export function postCall({ port, token }: ServiceAddress, method: string, params: object): Promise<unknown> {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  const head = [
    'POST /rpc HTTP/1.1',
    `Host: 127.0.0.1:${port}`,
    `Authorization: Bearer ${token}`,
    'User-Agent: xypcre command',
    'Connection: close',
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];

  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    const socket = connect(port, '127.0.0.1');
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
    socket.on('data', (chunk) => chunks.push(chunk));
    // A close follows every error.
    socket.on('error', () => undefined);
    socket.on('close', () => {
      try {
        const response = Buffer.concat(chunks).toString();
        const reply = JSON.parse(response.slice(response.indexOf('\r\n\r\n'))) as {
          result?: unknown;
          error: RpcError;
        };
        if ('result' in reply) resolve(reply.result);
        else reject(XypcreError.fromRpc(reply.error));
      } catch {
        reject(new XypcreError('unavailable', `no service answers on port ${port}`));
      }
    });
  });
}

/** Nothing answered at the address, or something that is not our service. */
export function isAbsence(error: unknown): boolean {
  return error instanceof XypcreError && (error.kind === 'unavailable' || error.kind === 'refused');
}
