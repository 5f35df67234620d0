import type { Socket } from 'node:net';
import { LIMITS } from '../../protocol/limits.js';

/**
 * Bounds what connections can make the service hold: requests that are half received, and replies that are
 * not read. Over the budget, the largest holder is dropped; so is any holder that stalls.
 */
export class BufferBudget {
  private readonly held = new Map<Socket, number>();
  private total = 0;

  constructor(private readonly limits: Record<'bufferedBytes' | 'stallMs', number> = LIMITS) {}

  watch(socket: Socket): void {
    socket.on('close', () => this.record(socket, 0));
  }

  /** To be called whenever a socket's half-received bytes or its unsent ones have changed. */
  update(socket: Socket, halfReceived: number): void {
    this.record(socket, socket.destroyed ? 0 : halfReceived + socket.writableLength);
    while (this.total > this.limits.bufferedBytes) {
      const [largest] = [...this.held].reduce((a, b) => (b[1] > a[1] ? b : a));
      this.record(largest, 0);
      largest.destroy();
    }
  }

  private record(socket: Socket, bytes: number): void {
    const before = this.held.get(socket) ?? 0;
    if (bytes === before) return;
    this.total += bytes - before;
    if (bytes === 0) {
      this.held.delete(socket);
      socket.setTimeout(0, dropStalled);
    } else {
      this.held.set(socket, bytes);
      // A socket's own timeout, unlike a timer, takes slow progress in one large write for activity.
      if (before === 0) socket.setTimeout(this.limits.stallMs, dropStalled);
    }
  }
}

function dropStalled(this: Socket): void {
  this.destroy();
}
