import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';

const server: WebSocketServer = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () =>
  console.log((server.address() as AddressInfo).port),
);
server.on('connection', (socket) => socket.on('message', (data) => socket.send(data, { binary: false })));
