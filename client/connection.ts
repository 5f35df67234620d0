import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { SlowJob } from '../protocol/contract.js';
import type { ServiceAddress } from '../protocol/discovery.js';
import { listTooLong, messageOf, requestTooLarge, XypcreError, type RpcError } from '../protocol/errors.js';
import { LIMITS, MIB } from '../protocol/limits.js';
import type { CallOptions } from './client.js';

const HANDSHAKE_MS = 5000;

interface Pending {
  resolve(result: unknown): void;
  reject(reason: unknown): void;
  onSlow: CallOptions['onSlow'];
}

interface Incoming {
  id?: number | null;
  result?: unknown;
  error?: RpcError;
  method?: string;
  params?: SlowJob;
}

export async function openConnection(
  { port, token }: ServiceAddress,
  name: string,
  signal?: AbortSignal,
): Promise<Connection> {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/rpc`, {
    headers: { Authorization: `Bearer ${token}`, 'User-Agent': name.replace(/[^ -~]/g, '?') },
    handshakeTimeout: HANDSHAKE_MS,
    maxPayload: LIMITS.resultBytes + MIB,
    perMessageDeflate: false,
    // Masking protects proxies from web pages, and there is neither here. An all-zero mask saves a pass.
    generateMask: (mask) => mask.fill(0),
  });
  const connection = new Connection(socket);
  try {
    await once(socket, 'open', { signal });
    return connection;
  } catch (error) {
    socket.terminate();
    signal?.throwIfAborted();
    throw new XypcreError('unavailable', `no service answers on port ${port}: ${messageOf(error)}`);
  }
}

/** JSON-RPC over one WebSocket. Every request is settled, also when the socket is lost. */
export class Connection {
  private readonly pending = new Map<unknown, Pending>();
  private readonly closed: Promise<void>;
  private lastId = 0;

  constructor(private readonly socket: WebSocket) {
    socket.on('message', (data: Buffer) => this.receive(JSON.parse(data.toString()) as Incoming));
    // A close follows every error.
    socket.on('error', () => undefined);
    this.closed = new Promise((resolve) => {
      socket.on('close', (_code, reason) => {
        const message = `the connection to the service was closed${reason.length > 0 ? `: ${reason.toString()}` : ''}`;
        for (const call of this.pending.values()) call.reject(new XypcreError('unavailable', message));
        resolve();
      });
    });
  }

  async request(method: string, params: object, { signal, onSlow }: CallOptions): Promise<unknown> {
    signal?.throwIfAborted();
    if (this.socket.readyState !== WebSocket.OPEN)
      throw new XypcreError('unavailable', 'the connection is closed');
    const id = ++this.lastId;
    this.send({ id, method, params });

    const abort = (): void => {
      this.send({ method: 'cancel', params: { id } });
      this.pending.get(id)?.reject(signal?.reason);
    };
    signal?.addEventListener('abort', abort);
    try {
      return await new Promise((resolve, reject) => this.pending.set(id, { resolve, reject, onSlow }));
    } finally {
      this.pending.delete(id);
      signal?.removeEventListener('abort', abort);
    }
  }

  close(): Promise<void> {
    this.socket.close(1000);
    return this.closed;
  }

  /** The service would refuse what is too large by closing the socket, or with an error that has no id. */
  private send(request: { id?: number; method: string; params: object }): void {
    const { string } = request.params as { string?: unknown };
    if (Array.isArray(string) && string.length > LIMITS.listItems) {
      throw listTooLong();
    }
    const body = Buffer.from(JSON.stringify({ jsonrpc: '2.0', ...request }));
    if (body.length > LIMITS.requestBytes) throw requestTooLarge();
    this.socket.send(body, { binary: false });
  }

  private receive({ id, result, error, method, params }: Incoming): void {
    if (method === 'job.slow' && params) this.pending.get(params.requestId)?.onSlow?.(params);
    else if (error) this.pending.get(id)?.reject(XypcreError.fromRpc(error));
    else this.pending.get(id)?.resolve(result);
  }
}
