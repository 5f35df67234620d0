import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { badParam, codeOf } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import { serveHttp } from './http-route.js';
import type { RouteContext } from './route.js';
import { SocketRoute } from './socket-route.js';

const CLOSING_MS = 1000;

const pipelined = new WeakMap<Socket, number>();

/** Holds a pipelined request until the previous reply has been sent, so that a connection buffers at most one reply. */
function afterPreviousReply(socket: Socket, response: ServerResponse, serve: () => void): void {
  if (response.socket) return serve();
  const add = (change: number): unknown => pipelined.set(socket, (pipelined.get(socket) ?? 0) + change);
  if (pipelined.get(socket) === LIMITS.pipelinedRequests) {
    socket.destroy();
    return;
  }
  add(1);
  // Node emits "socket" before it has finished setting up the response, so wait a tick.
  response.once('socket', () => {
    add(-1);
    process.nextTick(serve);
  });
}

/** The loopback port, which serves both HTTP and the WebSocket. */
export class Listener {
  port = 0;
  readonly sockets: SocketRoute;
  private server: Server | undefined;
  private readonly connections = new Set<Socket>();

  constructor(private readonly context: RouteContext) {
    this.sockets = new SocketRoute(context);
  }

  /**
   * Moves to a port. Existing connections stay open. If the port is unavailable, or `publish` throws, nothing changes.
   */
  async listen(port: number, publish?: (port: number) => void): Promise<void> {
    if (this.server && port === this.port) return;
    const server = this.createServer();
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      publish?.((server.address() as AddressInfo).port);
    } catch (error) {
      if (server.listening) {
        server.close();
        throw error;
      }
      if (codeOf(error) === 'EADDRINUSE') throw badParam('port', `${port} is in use`);
      throw codeOf(error) === 'EACCES' ? badParam('port', `${port} is not open to this user`) : error;
    }
    // Once listening, an error is a failed accept, which affects only that connection.
    server.on('error', () => undefined);
    this.server?.close();
    this.server = server;
    this.port = (server.address() as AddressInfo).port;
  }

  /** Closes the port, and gives pending replies a moment to be sent. */
  async close(): Promise<void> {
    this.server?.close();
    this.sockets.closeAll(1001, 'the service is stopping');
    const deadline = setTimeout(() => this.connections.forEach((socket) => socket.destroy()), CLOSING_MS);
    await Promise.all(
      [...this.connections].map((socket) => new Promise((resolve) => socket.once('close', resolve))),
    );
    clearTimeout(deadline);
  }

  private createServer(): Server {
    const onRequest = (request: IncomingMessage, response: ServerResponse): void =>
      afterPreviousReply(request.socket, response, () => serveHttp(request, response, this.context));
    const server = createServer(
      // Let `guard` refuse a request without a Host, so that it gets our error.
      { requireHostHeader: false, headersTimeout: LIMITS.stallMs, connectionsCheckingInterval: 5000 },
      onRequest,
    );
    server.maxConnections = LIMITS.connections;
    return server
      .on('checkContinue', onRequest)
      .on('upgrade', (request, socket, head) => this.sockets.upgrade(request, socket as Socket, head))
      .on('connection', (socket) => {
        this.connections.add(socket);
        socket.once('close', () => this.connections.delete(socket));
        this.context.buffers.watch(socket);
      });
  }
}
