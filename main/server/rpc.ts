import { toReportedError } from '../../core/log/log.js';
import { asJson, byteLength, type RawJson } from '../../core/runtime/raw-json.js';
import { runYielding, BYTES_PER_YIELD, type Yielding } from '../../core/runtime/yielding.js';
import type { RequestId } from '../../protocol/contract.js';
import { resultTooLarge, XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import type { CallContext, Caller } from '../jobs/job.js';
import { readMessage } from './request-body.js';

/** Calls a method of the service. A job's result is a `RawJson`. */
export type CallMethod = (
  method: string,
  params: object | undefined,
  context: CallContext,
) => Promise<unknown>;

interface RpcRequest {
  id?: RequestId;
  method: string;
  params?: object | null;
}

/** JSON text, in chunks. */
export type Reply = readonly Buffer[];

const CLOSE_REPLY = Buffer.from('}');

/** JSON-RPC 2.0: the reply to a request or batch, or `undefined` for notifications. It never rejects. */
export async function answerMessage(
  body: Buffer,
  caller: Caller,
  call: CallMethod,
): Promise<Reply | undefined> {
  return (await startMessage(body, caller, call)).reply;
}

/** Resolves once all calls of a message have been started. A small message's calls are started before it returns. */
export function startMessage(
  body: Buffer,
  caller: Caller,
  call: CallMethod,
): Promise<{ reply: Promise<Reply | undefined> }> {
  return runYielding(startCalls(body, caller, call)).catch((error: unknown) => ({
    reply: Promise.resolve(errorReply(null, error)),
  }));
}

function* startCalls(
  body: Buffer,
  caller: Caller,
  call: CallMethod,
): Yielding<{ reply: Promise<Reply | undefined> }> {
  const { isBatch, requests } = yield* readMessage(body);
  if (requests.length === 0) throw new XypcreError('bad_request', 'the batch is empty');
  if (requests.length > LIMITS.batchCalls)
    throw new XypcreError('too_large', `a batch holds at most ${LIMITS.batchCalls} calls`);

  const callOne = isBatch ? withinResultLimit(call) : call;
  const replies: Promise<Reply | undefined>[] = [];
  let bytesSinceYield = 0;
  for (const request of requests) {
    if (bytesSinceYield > BYTES_PER_YIELD) {
      yield;
      bytesSinceYield = 0;
    }
    if (caller.gone) break;
    replies.push(answerRequest(request.parse(), caller, callOne));
    bytesSinceYield += request.bytes;
  }
  return { reply: (isBatch ? undefined : replies[0]) ?? Promise.all(replies).then(joinReplies) };
}

/** A batch's results are all held until the last is ready, so the limit on a result applies to their total. */
function withinResultLimit(call: CallMethod): CallMethod {
  let resultBytes = 0;
  const count = (value: unknown): RawJson => {
    const result = asJson(value);
    const bytes = byteLength(result.chunks);
    if (resultBytes + bytes > LIMITS.resultBytes) throw resultTooLarge();
    resultBytes += bytes;
    return result;
  };
  return (method, params, context) => call(method, params, context).then(count);
}

function joinReplies(replies: (Reply | undefined)[]): Reply | undefined {
  const parts = replies
    .filter((reply) => reply !== undefined)
    .flatMap((reply, at) => [Buffer.from(at ? ',' : '['), ...reply]);
  return parts.length > 0 ? [...parts, Buffer.from(']')] : undefined;
}

async function answerRequest(message: unknown, caller: Caller, call: CallMethod): Promise<Reply | undefined> {
  const fault = envelopeFault(message);
  if (fault) {
    const id = (message as RpcRequest | null)?.id;
    return errorReply(isId(id) ? id : null, new XypcreError('bad_request', fault));
  }

  const { id, method, params } = message as RpcRequest;
  try {
    const result = await call(method, params ?? undefined, { caller, requestId: id ?? null });
    if (id === undefined) return undefined;
    return [
      Buffer.from(`{"jsonrpc":"2.0","id":${JSON.stringify(id)},"result":`),
      ...asJson(result).chunks,
      CLOSE_REPLY,
    ];
  } catch (error) {
    return id === undefined ? undefined : errorReply(id, error);
  }
}

function isId(value: unknown): value is RequestId {
  return value === null || typeof value === 'string' || typeof value === 'number';
}

function envelopeFault(message: unknown): string | undefined {
  if (typeof message !== 'object' || message === null || Array.isArray(message))
    return 'a request must be an object';
  const { jsonrpc, id, method, params } = message as Record<string, unknown>;
  if (jsonrpc !== '2.0') return 'a request must have "jsonrpc": "2.0"';
  if (typeof method !== 'string') return 'method must be a string';
  if (id !== undefined && !isId(id)) return 'id must be a string, a number or null';
  if (params !== undefined && typeof params !== 'object') return 'params must be an object or a list';
  return undefined;
}

export function errorReply(id: RequestId, error: unknown): Reply {
  return [Buffer.from(JSON.stringify({ jsonrpc: '2.0', id, error: toReportedError(error).toRpc() }))];
}
