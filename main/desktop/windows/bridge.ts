import { ipcMain, type IpcMainInvokeEvent } from 'electron';
import * as v from 'valibot';
import { toReportedError } from '../../../core/log/log.js';
import {
  INVOKE_CHANNEL,
  type Channel,
  type BridgeReply,
  type ReplyOf,
  type RequestOf,
} from '../../../protocol/bridge.js';
import { XypcreError } from '../../../protocol/errors.js';
import type { Schema } from '../../../protocol/values.js';
import type { PageWindow } from './page-window.js';
import { APP_ORIGIN } from './security.js';

/** The schema for a channel that takes no request. */
export const NOTHING = v.undefined();

export interface PageHandler<C extends Channel> {
  /** The one window that may use the channel. */
  from: PageWindow;
  request: Schema<RequestOf<C>>;
  handle(request: RequestOf<C>): ReplyOf<C> | Promise<ReplyOf<C>>;
}

export type PageHandlers = { [C in Channel]: PageHandler<C> };

/** The one place where pages reach the main process, and where each sender and payload is checked. */
export function serveBridge(handlers: PageHandlers): void {
  const answer = async (
    { sender, senderFrame }: IpcMainInvokeEvent,
    channel: unknown,
    payload: unknown,
  ): Promise<unknown> => {
    const known = typeof channel === 'string' && Object.hasOwn(handlers, channel);
    const handler = known ? (handlers[channel as Channel] as PageHandler<Channel>) : undefined;
    const isOwnPage = senderFrame === sender.mainFrame && senderFrame.url.startsWith(`${APP_ORIGIN}/`);
    if (!handler?.from.owns(sender) || !isOwnPage)
      throw new XypcreError('refused', 'this page may not use that channel');
    const request = v.safeParse(handler.request, payload);
    if (!request.success) throw new XypcreError('bad_request', 'the payload does not fit the channel');
    return await handler.handle(request.output);
  };

  ipcMain.handle(INVOKE_CHANNEL, (event, channel: unknown, payload: unknown): Promise<BridgeReply<unknown>> =>
    answer(event, channel, payload).then(
      (value) => ({ value }),
      (error: unknown) => ({ error: toReportedError(error).toRpc() }),
    ),
  );
}
