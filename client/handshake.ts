import { randomBytes } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import type { ServiceAddress } from '../protocol/discovery.js';
import { XypcreError } from '../protocol/errors.js';
import { CHALLENGE_HEADER, isProof, newChallenge, PROOF_HEADER } from '../protocol/identity.js';

const HANDSHAKE_MS = 3000;
const MAX_HEAD_BYTES = 16_384;

/**
 * Why there is no connection.
 * - `absent`: nothing listens on the port, or something that is not this state folder's service.
 * - `silent`: something listens, and does not answer.
 * - `outdated`: it answers as release 2.0.0 does, which cannot prove what it is.
 */
export class NoConnection extends XypcreError {
  constructor(
    readonly reason: 'absent' | 'silent' | 'outdated',
    { port, pid }: Partial<ServiceAddress> = {},
  ) {
    const messages = {
      absent: 'no service is running; start the tray app, or "xypcre serve"',
      silent: `the service (pid ${pid}, port ${port}) does not answer; it may be suspended or stuck`,
      outdated: `an older xypcre seems to be running (pid ${pid}); quit it, and start this one`,
    };
    super('unavailable', messages[reason]);
  }
}

/** Goes by shape, because each bundle holds its own copy of the class. */
export function reasonOf(error: unknown): NoConnection['reason'] | undefined {
  return (error as Partial<NoConnection> | undefined)?.reason;
}

/**
 * Opens a WebSocket to the service. The token is sent only after the other end has proved, on this same
 * connection, that it has the token already. The `ws` package would take longer to load than a call takes.
 */
export async function openSocket(
  address: ServiceAddress,
  name: string,
  signal?: AbortSignal,
): Promise<Socket> {
  signal?.throwIfAborted();
  const socket = connect({ port: address.port, host: '127.0.0.1', noDelay: true });
  // A close follows every error.
  socket.on('error', () => undefined);
  let silent = false;
  const giveUp = (): void => {
    silent = true;
    socket.destroy();
  };
  const timer = setTimeout(giveUp, HANDSHAKE_MS);
  signal?.addEventListener('abort', giveUp);

  const ask = async (method: string, headers: string[]): Promise<string> => {
    socket.write(
      [`${method} /rpc HTTP/1.1`, `Host: 127.0.0.1:${address.port}`, ...headers, '', ''].join('\r\n'),
    );
    const head = await readHead(socket);
    signal?.throwIfAborted();
    if (head === undefined) throw new NoConnection(silent ? 'silent' : 'absent', address);
    return head;
  };
  try {
    const challenge = newChallenge();
    checkProof(await ask('HEAD', [`${CHALLENGE_HEADER}: ${challenge}`]), address, challenge);
    const head = await ask('GET', upgradeHeaders(address, name));
    if (!head.startsWith('HTTP/1.1 101')) throw new NoConnection('absent');
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', giveUp);
  }
}

function checkProof(head: string, address: ServiceAddress, challenge: string): void {
  const proof = new RegExp(`^${PROOF_HEADER}: (\\w+)`, 'im').exec(head)?.[1];
  if (proof !== undefined && isProof(proof, address, challenge)) return;
  const looksOutdated =
    proof === undefined &&
    address.version === '2.0.0' &&
    /^HTTP\/1\.1 401[^]*^WWW-Authenticate: Bearer\r$/m.test(head);
  throw new NoConnection(looksOutdated ? 'outdated' : 'absent', address);
}

function upgradeHeaders({ token }: ServiceAddress, name: string): string[] {
  return [
    `Authorization: Bearer ${token}`,
    `User-Agent: ${name.replace(/[^ -~]/g, '?')}`,
    'Connection: Upgrade',
    'Upgrade: websocket',
    'Sec-WebSocket-Version: 13',
    `Sec-WebSocket-Key: ${randomBytes(16).toString('base64')}`,
  ];
}

/** The head of an HTTP response that has no body; `undefined` if the socket closes first. */
function readHead(socket: Socket): Promise<string | undefined> {
  return new Promise((resolve) => {
    let head = '';
    const finish = (result?: string): void => {
      socket.off('data', onData).off('close', onClose);
      resolve(result);
    };
    const onClose = (): void => finish();
    const onData = (chunk: Buffer): void => {
      head += chunk.toString('latin1');
      if (head.includes('\r\n\r\n')) finish(head);
      else if (head.length > MAX_HEAD_BYTES) finish();
    };
    if (socket.destroyed) finish();
    else socket.on('data', onData).on('close', onClose);
  });
}
