import { STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { WebSocket, WebSocketServer } from 'ws';
import { byteLength } from '../../core/runtime/raw-json.js';
import { LIMITS, MIB } from '../../protocol/limits.js';
import { Caller } from '../jobs/job.js';
import { callerName, guard, type Refusal } from './guard.js';
import { SKIMMED_BYTES } from './request-body.js';
import type { RouteContext } from './route.js';
import { errorReply, startMessage, type Reply } from './rpc.js';
import { writeTextFrame } from './text-frame.js';

/**
 * A caller with this many bytes of unread replies is congested: its requests are not read, and its jobs are not
 * started.
 */
const CONGESTED_BYTES = 4 * MIB;
/** The header and mask of a small frame from a client. */
const CONTROL_FRAME_BYTES = 6;
const CLOSING_MS = 1000;

/** `ws://…/rpc`. */
export class SocketRoute {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: LIMITS.requestBytes });

  constructor(private readonly context: RouteContext) {}

  upgrade(request: IncomingMessage, socket: Socket, head: Buffer): void {
    const refused = guard(request, this.context.token);
    if (refused) return refuseUpgrade(socket, refused);
    this.server.handleUpgrade(request, socket, head, (webSocket) => {
      this.serve(webSocket, socket, new Caller(callerName('socket', request)));
    });
  }

  /** Closes all sockets, after their pending replies. */
  closeAll(code: number, reason: string): void {
    for (const webSocket of this.server.clients) {
      webSocket.close(code, reason);
      setTimeout(() => webSocket.terminate(), CLOSING_MS).unref();
    }
  }

  private serve(webSocket: WebSocket, socket: Socket, caller: Caller): void {
    const { context } = this;
    let halfReceived = 0;
    /** Set while a large message is being parsed. Later messages wait, so that a `cancel` cannot overtake its call. */
    let reading: Promise<void> | undefined;

    const account = (): void => {
      context.buffers.update(socket, halfReceived);
      const congested = socket.writableLength > CONGESTED_BYTES;
      if (congested === caller.congested) return;
      caller.congested = congested;
      if (congested) return webSocket.pause();
      if (!reading) webSocket.resume();
      context.onDrained();
    };
    const send = (message: Reply | undefined): void => {
      if (!message || webSocket.readyState !== WebSocket.OPEN) return;
      writeTextFrame(socket, message, account);
      context.onTraffic(byteLength(message));
      account();
    };
    const start = async (message: Buffer): Promise<void> => {
      const { reply } = await startMessage(message, caller, context.call);
      void reply.then(send);
    };
    const startAfterPrevious = (message: Buffer): void => {
      webSocket.pause();
      const started: Promise<void> = (reading ?? Promise.resolve()).then(async () => {
        await start(message);
        if (reading !== started) return;
        reading = undefined;
        if (!caller.congested) webSocket.resume();
      });
      reading = started;
    };
    const onControlFrame = (payload: Buffer): void => {
      halfReceived = Math.max(halfReceived - payload.length - CONTROL_FRAME_BYTES, 0);
    };

    // The first listener runs before ws has parsed a chunk, and the second after.
    socket.prependListener('data', (chunk) => (halfReceived += chunk.length));
    socket.on('data', account).on('drain', account);

    caller.onSlow = (params) =>
      send([Buffer.from(JSON.stringify({ jsonrpc: '2.0', method: 'job.slow', params }))]);
    webSocket.on('message', (data: Buffer, isBinary) => {
      halfReceived = 0;
      if (webSocket.readyState !== WebSocket.OPEN) return;
      if (isBinary) return webSocket.close(1003, 'send text frames');
      context.onTraffic(data.length);
      if (reading || data.length >= SKIMMED_BYTES) startAfterPrevious(data);
      else void start(data);
    });
    webSocket.on('ping', onControlFrame).on('pong', onControlFrame);
    // After an error ws closes the socket itself, with 1009 for a request that is too large.
    webSocket.on('error', () => caller.disconnect()).on('close', () => caller.disconnect());
  }
}

function refuseUpgrade(socket: Socket, { status, error, headers }: Refusal): void {
  const body = Buffer.concat(errorReply(null, error));
  const fields = {
    Connection: 'close',
    'Content-Type': 'application/json',
    'Content-Length': body.length,
    ...headers,
  };
  const head = Object.entries(fields).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.on('error', () => socket.destroy());
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${head.join('')}\r\n${body.toString()}`, () =>
    socket.destroy(),
  );
}
