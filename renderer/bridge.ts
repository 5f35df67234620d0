import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Channel, ReplyOf, RequestOf } from '../protocol/bridge.js';
import type { Method, Params, Result } from '../protocol/contract.js';
import { XypcreError } from '../protocol/errors.js';

type Query = { [C in Channel]: RequestOf<C> extends undefined ? C : never }[Channel];

export async function invoke<C extends Channel>(
  channel: C,
  ...[request]: C extends Query ? [] : [RequestOf<C>]
): Promise<ReplyOf<C>> {
  const outcome = await window.xypcre.invoke(channel, request);
  if ('error' in outcome) throw XypcreError.fromRpc(outcome.error);
  return outcome.value;
}

let lastCallId = 0;

/** Calls a method of the service. Aborting the signal kills its job. */
export async function call<M extends Method>(
  method: M,
  params: Params<M>,
  signal?: AbortSignal,
): Promise<Result<M>> {
  signal?.throwIfAborted();
  const id = ++lastCallId;
  const cancel = (): void => void call('cancel', { id });
  signal?.addEventListener('abort', cancel);
  try {
    const reply = await invoke('call', { id, method, params });
    signal?.throwIfAborted();
    return JSON.parse(reply) as Result<M>;
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}

/** Runs `act` now, whenever the main process reports a change, and every `pollMs`. */
export function useOnChange(act: () => Promise<unknown>, pollMs?: number): void {
  const latest = useRef(act);
  latest.current = act;
  useLayoutEffect(() => {
    const run = (): void => void latest.current();
    const timer = pollMs === undefined ? undefined : setInterval(run, pollMs);
    const stopListening = window.xypcre.listen((event) => event.type === 'changed' && run());
    run();
    return () => {
      clearInterval(timer);
      stopListening();
    };
  }, [pollMs]);
}

/** A channel's reply, kept up to date. */
export function useQuery<C extends Query>(channel: C, pollMs?: number): ReplyOf<C> | undefined {
  const [reply, setReply] = useState<ReplyOf<C>>();
  useOnChange(async () => setReply(await invoke<Query>(channel)), pollMs);
  return reply;
}
