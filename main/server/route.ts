import type { AccessToken } from './access-token.js';
import type { BufferBudget } from './buffer-budget.js';
import type { CallMethod } from './rpc.js';

/** What the HTTP route and the socket route share. */
export interface RouteContext {
  call: CallMethod;
  token: AccessToken;
  buffers: BufferBudget;
  /** Called when a congested caller has caught up with its replies. */
  onDrained(): void;
  /** Called when bytes have been received or sent. */
  onTraffic(bytes: number): void;
}
