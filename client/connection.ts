import { once } from 'node:events';
import type { Socket } from 'node:net';
import { WebSocket } from 'ws';
import type { SlowJob } from '../protocol/contract.js';
import type { ServiceAddress } from '../protocol/discovery.js';
import { listTooLong, requestTooLarge, XypcreError, type RpcError } from '../protocol/errors.js';
import { LIMITS } from '../protocol/limits.js';
import type { CallOptions } from './call-options.js';
import { VerifiedConnection } from './handshake.js';

/**
 * While a call is pending, the service is pinged this often. Unanswered pings are counted, not seconds, so the
 * machine's sleep causes no timeout.
 */
const PING_MS = 1000;
const UNANSWERED_PINGS = 10;
const CLOSING_MS = 1000;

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

/** JSON-RPC over one WebSocket. Every request is settled, also when the socket is lost or the service stalls. */
export class Connection {
  private readonly pending = new Map<unknown, Pending>();
  private readonly closed: Promise<void>;
  private lastId = 0;
  private unansweredPings = 0;
  private whyClosed = 'the connection to the service was closed';

  static async open(address: ServiceAddress, name: string, signal?: AbortSignal): Promise<Connection> {
    const link = await VerifiedConnection.open(address, name, { signal });
    const webSocket = new WebSocket(`ws://127.0.0.1:${address.port}/rpc`, {
      ...link.options,
      perMessageDeflate: false,
      // No limit: the service bounds its own replies.
      maxPayload: 0,
    });
    // Errors are handled by the "close" event, which always follows.
    webSocket.on('error', () => undefined);
    await link.withTimeout(() => once(webSocket, 'open'));
    return new Connection(webSocket, link.socket);
  }

  private constructor(
    private readonly webSocket: WebSocket,
    socket: Socket,
  ) {
    webSocket.on('message', (data: Buffer) => this.receive(data));
    // Any data shows that the service is alive, even a part of a long reply.
    socket.on('data', () => (this.unansweredPings = 0));
    const heartbeat = setInterval(() => this.ping(), PING_MS).unref();
    this.closed = new Promise((resolve) => {
      webSocket.on('close', (_code, reason) => {
        clearInterval(heartbeat);
        if (reason.length > 0) this.whyClosed += `: ${reason.toString()}`;
        for (const call of this.pending.values()) call.reject(new XypcreError('unavailable', this.whyClosed));
        resolve();
      });
    });
  }

  async request(method: string, params: object, { signal, onSlow }: CallOptions): Promise<unknown> {
    signal?.throwIfAborted();
    if (this.webSocket.readyState !== WebSocket.OPEN)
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

  async close(): Promise<void> {
    this.webSocket.close();
    const timer = setTimeout(() => this.webSocket.terminate(), CLOSING_MS);
    await this.closed;
    clearTimeout(timer);
  }

  /**
   * Checks the size limits here. The service would close the socket, or send an error that cannot be matched to its
   * request.
   */
  private send(request: { id?: number; method: string; params: object }): void {
    const { string } = request.params as { string?: unknown };
    if (Array.isArray(string) && string.length > LIMITS.listItems) throw listTooLong();
    const body = Buffer.from(JSON.stringify({ jsonrpc: '2.0', ...request }));
    if (body.length > LIMITS.requestBytes) throw requestTooLarge();
    this.webSocket.send(body, { binary: false });
  }

  private ping(): void {
    if (this.pending.size === 0) return;
    if (this.unansweredPings++ < UNANSWERED_PINGS) return this.webSocket.ping();
    this.whyClosed = 'the service has stopped answering; it may be suspended or stuck';
    this.webSocket.terminate();
  }

  private receive(payload: Buffer): void {
    const { id, result, error, method, params } = JSON.parse(payload.toString()) as Incoming;
    if (method === 'job.slow' && params) this.pending.get(params.requestId)?.onSlow?.(params);
    else if (error) this.pending.get(id)?.reject(XypcreError.fromRpc(error));
    else this.pending.get(id)?.resolve(result);
  }
}
