import type { Token } from './access-token.js';
import type { Transit } from './buffer-budget.js';
import type { Call } from './rpc.js';

/** What the two routes share. */
export interface RouteContext {
  call: Call;
  token: Token;
  transit: Transit;
  /** A caller has caught up with its replies. */
  onDrained(): void;
  /** Bytes have come in or gone out. */
  onTraffic(bytes: number): void;
}
