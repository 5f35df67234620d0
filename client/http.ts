import { json } from 'node:stream/consumers';
import type { Method, Params, Result, Status } from '../protocol/contract.js';
import type { ServiceAddress } from '../protocol/discovery.js';
import { XypcreError, type RpcError } from '../protocol/errors.js';
import { VerifiedConnection } from './handshake.js';

/** Calls a method of the service. Calls must not overlap. */
export type ServiceCall = <M extends Method>(method: M, params: Params<M>) => Promise<Result<M>>;

/** A service that takes longer than this to answer is not worth waiting for: the command can do a small task itself. */
const TIMEOUT_MS = 500;

/** Connects to the service over HTTP. The command uses this because loading `ws` takes longer than a small task. */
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
