import type { AccessToken } from './access-token.js';
import type { BufferBudget } from './buffer-budget.js';
import type { CallMethod } from './rpc.js';

/** What the two routes share. */
export interface RouteContext {
  call: CallMethod;
  token: AccessToken;
  buffers: BufferBudget;
  /** A caller has caught up with its replies. */
  onDrained(): void;
  /** Bytes have come in or gone out. */
  onTraffic(bytes: number): void;
}
