import type { RequestId } from '../../protocol/contract.js';
import { resultTooLarge, XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import { asJson, byteLength } from '../../protocol/raw-json.js';
import type { CallContext, Caller } from '../jobs/job.js';
import { parseBody } from './request-body.js';

/** The way into the method table, for every door. A job's result comes as `RawJson`. */
export type Call = (method: string, params: object | undefined, context: CallContext) => Promise<unknown>;

interface Request {
  id?: RequestId;
  method: string;
  params?: object | null;
}

/** JSON text, in chunks. */
export type Reply = readonly Buffer[];

const CLOSE_REPLY = Buffer.from('}');

/** JSON-RPC 2.0: the reply to a request or batch, or nothing for notifications. It never rejects. */
export async function answerMessage(body: Buffer, caller: Caller, call: Call): Promise<Reply | undefined> {
  let message: unknown;
  try {
    message = parseBody(body);
  } catch (error) {
    return errorReply(null, error);
  }
  if (!Array.isArray(message)) return answerRequest(message, caller, call);
  if (message.length === 0) return errorReply(null, new XypcreError('bad_request', 'the batch is empty'));
  if (message.length > LIMITS.batchCalls) {
    return errorReply(null, new XypcreError('too_large', `a batch holds at most ${LIMITS.batchCalls} calls`));
  }

  // A batch's results are all held until the last is in, so together they have the limit of one.
  let resultBytes = 0;
  const callWithinLimit: Call = async (...request) => {
    const result = asJson(await call(...request));
    const bytes = byteLength(result.chunks);
    if (resultBytes + bytes > LIMITS.resultBytes) throw resultTooLarge();
    resultBytes += bytes;
    return result;
  };
  const replies = await Promise.all(
    message.map((request) => answerRequest(request, caller, callWithinLimit)),
  );
  const parts = replies
    .filter((reply) => reply !== undefined)
    .flatMap((reply, at) => [Buffer.from(at ? ',' : '['), ...reply]);
  return parts.length > 0 ? [...parts, Buffer.from(']')] : undefined;
}

async function answerRequest(message: unknown, caller: Caller, call: Call): Promise<Reply | undefined> {
  const fault = envelopeFault(message);
  if (fault) {
    const id = (message as Request | null)?.id;
    return errorReply(isId(id) ? id : null, new XypcreError('bad_request', fault));
  }

  const { id, method, params } = message as Request;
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
  return [Buffer.from(JSON.stringify({ jsonrpc: '2.0', id, error: XypcreError.from(error).toRpc() }))];
}
