import type { Socket } from 'node:net';
import type { SlowJob } from '../protocol/contract.js';
import { listTooLong, requestTooLarge, XypcreError, type RpcError } from '../protocol/errors.js';
import { LIMITS } from '../protocol/limits.js';
import { frameHeader, OPCODE, ServerFrameReader } from '../protocol/websocket-frames.js';
import type { CallOptions } from './client.js';

/** While a call waits, the service is pinged this often. Pings are counted, not seconds, so sleep does no harm. */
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

  constructor(private readonly socket: Socket) {
    const reader = new ServerFrameReader((opcode, payload) => this.receive(opcode, payload));
    socket.on('data', (chunk: Buffer) => {
      this.unansweredPings = 0;
      reader.push(chunk);
    });
    const heartbeat = setInterval(() => this.ping(), PING_MS).unref();
    this.closed = new Promise((resolve) => {
      socket.on('close', () => {
        clearInterval(heartbeat);
        for (const call of this.pending.values()) call.reject(new XypcreError('unavailable', this.whyClosed));
        resolve();
      });
    });
  }

  async request(method: string, params: object, { signal, onSlow }: CallOptions): Promise<unknown> {
    signal?.throwIfAborted();
    if (!this.socket.writable) throw new XypcreError('unavailable', 'the connection is closed');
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
    this.write(OPCODE.close, Buffer.alloc(0));
    this.socket.end();
    const timer = setTimeout(() => this.socket.destroy(), CLOSING_MS);
    await this.closed;
    clearTimeout(timer);
  }

  /** The service would refuse what is too large by closing the socket, or with an error that has no id. */
  private send(request: { id?: number; method: string; params: object }): void {
    const { string } = request.params as { string?: unknown };
    if (Array.isArray(string) && string.length > LIMITS.listItems) throw listTooLong();
    const body = Buffer.from(JSON.stringify({ jsonrpc: '2.0', ...request }));
    if (body.length > LIMITS.requestBytes) throw requestTooLarge();
    this.write(OPCODE.text, body);
  }

  private write(opcode: number, payload: Buffer): void {
    const { socket } = this;
    if (!socket.writable) return;
    socket.cork();
    socket.write(frameHeader(opcode, payload.length, 'client'));
    socket.write(payload);
    socket.uncork();
  }

  private ping(): void {
    if (this.pending.size === 0) return;
    if (this.unansweredPings++ < UNANSWERED_PINGS) return this.write(OPCODE.ping, Buffer.alloc(0));
    this.whyClosed = 'the service has stopped answering; it may be suspended or stuck';
    this.socket.destroy();
  }

  private receive(opcode: number, payload: Buffer): void {
    if (opcode === OPCODE.close) {
      // A status code of two bytes comes before the reason.
      if (payload.length > 2) this.whyClosed += `: ${payload.toString('utf8', 2)}`;
      return void this.close();
    }
    if (opcode !== OPCODE.text) return;
    const { id, result, error, method, params } = JSON.parse(payload.toString()) as Incoming;
    if (method === 'job.slow' && params) this.pending.get(params.requestId)?.onSlow?.(params);
    else if (error) this.pending.get(id)?.reject(XypcreError.fromRpc(error));
    else this.pending.get(id)?.resolve(result);
  }
}
