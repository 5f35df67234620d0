import { once } from 'node:events';
import { Agent, request, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { connect, type Socket } from 'node:net';
import type { ServiceAddress } from '../protocol/discovery.js';
import { XypcreError } from '../protocol/errors.js';
import { CHALLENGE_HEADER, isProof, newChallenge, PROOF_HEADER } from '../protocol/identity.js';

/** The timeout counts timer ticks, not seconds, so that time in which this process was suspended does not count. */
const TICK_MS = 100;
const TIMEOUT_MS = 3000;

interface WaitOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
}

/**
 * Why there is no connection.
 * - `absent`: nothing listens on the port, or it is not this state folder's service.
 * - `silent`: something listens, but does not answer.
 * - `outdated`: it answers like release 2.0.0, which cannot prove its identity.
 */
export class NoConnection extends XypcreError {
  constructor(
    readonly reason: 'absent' | 'silent' | 'outdated',
    { port, pid }: Partial<ServiceAddress> = {},
  ) {
    const kill = process.platform === 'win32' ? `taskkill /F /PID ${pid}` : `kill ${pid}`;
    const messages = {
      absent: 'no service is running; start the tray app, or "xypcre serve"',
      silent: `the service (pid ${pid}, port ${port}) does not answer; it may be suspended or stuck`,
      outdated: `an older xypcre seems to be running (pid ${pid}), which this one cannot call; quit it in its tray menu or terminal, or with "${kill}"`,
    };
    super('unavailable', messages[reason]);
  }
}

/** Used in place of `instanceof`, because each bundle has its own copy of the class. */
export function reasonOf(error: unknown): NoConnection['reason'] | undefined {
  return (error as Partial<NoConnection> | undefined)?.reason;
}

/** A TCP connection whose other end has proved that it knows the token (see protocol/identity.ts). */
export class VerifiedConnection {
  /** The HTTP options that send a request over this connection, with the token. */
  readonly options: { agent: Agent; headers: Record<string, string> };
  readonly socket: Socket;

  static async open(
    address: ServiceAddress,
    name: string,
    waiting: WaitOptions = {},
  ): Promise<VerifiedConnection> {
    waiting.signal?.throwIfAborted();
    const link = new VerifiedConnection(address, name, waiting);
    await link.withTimeout(() => link.prove());
    return link;
  }

  private constructor(
    readonly address: ServiceAddress,
    name: string,
    private readonly waiting: WaitOptions,
  ) {
    this.socket = connect({ port: address.port, host: '127.0.0.1', noDelay: true });
    const unused = [this.socket];
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    // Never open a second connection: it would not have been verified.
    agent.createConnection = (_options, fail) => {
      if (unused.length === 0) fail?.(new NoConnection('absent'), this.socket);
      return unused.pop();
    };
    const agentName = Buffer.from(name.replace(/\p{Cc}/gu, '?')).toString('latin1');
    const headers = { Authorization: `Bearer ${address.token}`, 'User-Agent': agentName };
    this.options = { agent, headers };
  }

  async send(method: string, headers: OutgoingHttpHeaders, body?: string): Promise<IncomingMessage> {
    const url = `http://127.0.0.1:${this.address.port}/rpc`;
    const sent = request(url, { agent: this.options.agent, method, headers });
    return ((await once(sent.end(body), 'response')) as [IncomingMessage])[0];
  }

  /** Runs a step on the socket. On a timeout or an abort it destroys the socket, which makes the step fail. */
  async withTimeout<Result>(step: () => Promise<Result>): Promise<Result> {
    const { signal, timeoutMs = TIMEOUT_MS } = this.waiting;
    const giveUp = (): unknown => this.socket.destroy();
    let waitedMs = 0;
    const timer = setInterval(() => (waitedMs += TICK_MS) >= timeoutMs && giveUp(), TICK_MS);
    signal?.addEventListener('abort', giveUp);
    try {
      return await step();
    } catch (error) {
      giveUp();
      signal?.throwIfAborted();
      if (reasonOf(error)) throw error;
      throw new NoConnection(waitedMs < timeoutMs ? 'absent' : 'silent', this.address);
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', giveUp);
    }
  }

  private async prove(): Promise<void> {
    const challenge = newChallenge();
    const { statusCode, headers } = (await this.send('HEAD', { [CHALLENGE_HEADER]: challenge })).resume();
    const proof = headers[PROOF_HEADER.toLowerCase()];
    if (typeof proof === 'string' && isProof(proof, this.address, challenge)) return;
    const asksForToken = statusCode === 401 && headers['www-authenticate'] === 'Bearer';
    const looksOutdated = asksForToken && proof === undefined && this.address.version === '2.0.0';
    throw new NoConnection(looksOutdated ? 'outdated' : 'absent', this.address);
  }
}
