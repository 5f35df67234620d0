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

/** A pipelined request waits until the reply before it has gone out, so that a connection holds one at most. */
function afterPreviousReply(socket: Socket, response: ServerResponse, serve: () => void): void {
  if (response.socket) return serve();
  const add = (change: number): unknown => pipelined.set(socket, (pipelined.get(socket) ?? 0) + change);
  if (pipelined.get(socket) === LIMITS.pipelinedRequests) {
    socket.destroy();
    return;
  }
  add(1);
  // Node is still setting the response up when it announces the socket.
  response.once('socket', () => {
    add(-1);
    process.nextTick(serve);
  });
}

/** The loopback port, with both routes on it. */
export class Listener {
  port = 0;
  readonly sockets: SocketRoute;
  private server: Server | undefined;
  private readonly connections = new Set<Socket>();

  constructor(private readonly context: RouteContext) {
    this.sockets = new SocketRoute(context);
  }

  /** Connections to an earlier port stay open. If the new one cannot be had, or `publish` throws, nothing changes. */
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
    // From here on an error is a failed accept, which costs that connection only.
    server.on('error', () => undefined);
    this.server?.close();
    this.server = server;
    this.port = (server.address() as AddressInfo).port;
  }

  /** Gives replies that are on their way a moment to go out. */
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
      // A missing Host is the guard's to refuse.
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
