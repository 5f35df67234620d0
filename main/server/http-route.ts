import type { IncomingMessage, ServerResponse } from 'node:http';
import { byteLength } from '../../core/runtime/raw-json.js';
import { requestTooLarge } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import { Caller } from '../jobs/job.js';
import { callerName, guard, refusal, type Refusal } from './guard.js';
import type { RouteContext } from './route.js';
import { answerMessage, errorReply, type Reply } from './rpc.js';

/** `POST /rpc`. */
export function serveHttp(request: IncomingMessage, response: ServerResponse, context: RouteContext): void {
  const { socket } = request;
  let continued = false;
  const send = (status: number, reply: Reply | undefined, headers?: Refusal['headers']): void => {
    const length = byteLength(reply ?? []);
    const content = reply && { 'Content-Type': 'application/json; charset=utf-8', 'Content-Length': length };
    response.writeHead(status, { ...content, ...headers }).cork();
    for (const chunk of reply ?? []) response.write(chunk);
    const end = (): unknown => response.end(() => context.buffers.update(socket, 0));
    // Read and discard the rest of a refused body first. Closing sooner would reset a client that is still sending.
    const isSending = !request.readableEnded && (continued || !request.headers.expect);
    if (isSending) {
      response.uncork();
      request.once('end', end).resume();
    } else {
      end();
    }
    context.buffers.update(socket, 0);
    context.onTraffic(length);
  };
  const refuse = ({ status, error, headers }: Refusal): void =>
    send(status, errorReply(null, error), headers);

  const refused = guard(request, context.token) ?? checkRequest(request);
  if (refused) return refuse(refused);
  continued = true;
  if (request.headers.expect) response.writeContinue();

  const caller = new Caller(callerName('HTTP', request));
  const leave = (): void => caller.disconnect();
  socket.once('close', leave);

  const chunks: Buffer[] = [];
  let received = 0;
  const onData = (chunk: Buffer): void => {
    chunks.push(chunk);
    received += chunk.length;
    context.onTraffic(chunk.length);
    if (received <= LIMITS.requestBytes) return context.buffers.update(socket, received);
    request.off('data', onData).off('end', onEnd);
    socket.off('close', leave);
    chunks.length = 0;
    refuse({ status: 413, error: requestTooLarge() });
  };
  const onEnd = (): void => {
    context.buffers.update(socket, 0);
    if (socket.destroyed) return;
    void answerMessage(Buffer.concat(chunks.splice(0)), caller, context.call).then((reply) => {
      socket.off('close', leave);
      send(reply ? 200 : 204, reply);
    });
  };
  request.on('data', onData).on('end', onEnd);
}

function checkRequest(request: IncomingMessage): Refusal | undefined {
  if (request.method !== 'POST') return refusal(405, 'send a POST, or open a WebSocket', { Allow: 'POST' });
  const tooLarge = Number(request.headers['content-length']) > LIMITS.requestBytes;
  return tooLarge ? { status: 413, error: requestTooLarge() } : undefined;
}
