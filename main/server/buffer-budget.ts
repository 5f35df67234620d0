import type { Socket } from 'node:net';
import { LIMITS } from '../../protocol/limits.js';

/**
 * Limits the memory that connections can tie up in half-received requests and unread replies. Over the budget, the
 * socket that holds the most is closed. So is any socket that holds some and stalls.
 */
export class BufferBudget {
  private readonly held = new Map<Socket, number>();
  private total = 0;

  constructor(private readonly limits: Record<'bufferedBytes' | 'stallMs', number> = LIMITS) {}

  watch(socket: Socket): void {
    socket.on('close', () => this.record(socket, 0));
  }

  /** Call this whenever the number of a socket's half-received or unsent bytes has changed. */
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
      // Use the socket's own timeout, which unlike a timer counts slow progress within one large write as activity.
      if (before === 0) socket.setTimeout(this.limits.stallMs, dropStalled);
    }
  }
}

function dropStalled(this: Socket): void {
  this.destroy();
}
