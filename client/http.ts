import { json } from 'node:stream/consumers';
import type { Method, Params, Result, Status } from '../protocol/contract.js';
import type { ServiceAddress } from '../protocol/discovery.js';
import { XypcreError, type RpcError } from '../protocol/errors.js';
import { VerifiedConnection } from './handshake.js';

/** One call at a time. */
export type ServiceCall = <M extends Method>(method: M, params: Params<M>) => Promise<Result<M>>;

/** The command could have done a small task by itself in this time. */
const TIMEOUT_MS = 500;

/** The service's HTTP route, for the command: loading `ws` would take it longer than a small task does. */
export async function openHttp(
  address: ServiceAddress,
  name: string,
): Promise<{ call: ServiceCall; status: Status }> {
  const link = await VerifiedConnection.open(address, name, { timeoutMs: TIMEOUT_MS });
  const call = callOver(link);
  return { call, status: await link.withTimeout(() => call('status', {})) };
}

function callOver(link: VerifiedConnection): ServiceCall {
  return async (method, params) => {
    const request = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const response = await link.send('POST', link.options.headers, request);
    const { result, error } = (await json(response)) as { result: never; error?: RpcError };
    if (error) throw XypcreError.fromRpc(error);
    return result;
  };
}
