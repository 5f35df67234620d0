import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { XypcreError } from '../../protocol/errors.js';
import { CHALLENGE_HEADER, PROOF_HEADER, proofFor } from '../../protocol/identity.js';
import type { AccessToken } from './access-token.js';

export interface Refusal {
  status: number;
  error: XypcreError;
  headers?: Record<string, string>;
}

export function refusal(status: number, message: string, headers?: Refusal['headers']): Refusal {
  return { status, error: new XypcreError('refused', message), headers };
}

/**
 * Checks every HTTP and WebSocket request. Host stops DNS rebinding, Origin stops web pages, and the token stops other
 * users.
 */
export function guard(request: IncomingMessage, token: AccessToken): Refusal | undefined {
  const { host = '', origin, authorization = '' } = request.headers;
  const ownHosts = ['127.0.0.1', 'localhost'].map((name) => `${name}:${request.socket.localPort}`);
  if (!ownHosts.includes(host.toLowerCase())) return refusal(403, `Host must be ${ownHosts.join(' or ')}`);
  if (origin !== undefined && !ownHosts.some((own) => origin.toLowerCase() === `http://${own}`)) {
    return refusal(403, 'calls from this Origin are not allowed');
  }
  if (!token.matches(/^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '')) {
    return refusal(401, 'send "Authorization: Bearer TOKEN", with the token from service.json', {
      'WWW-Authenticate': 'Bearer',
      ...proofHeader(request, token),
    });
  }
  return request.url === '/rpc' ? undefined : refusal(404, 'the only path is /rpc');
}

/** Answers the challenge of a caller that wants proof of the service's identity before it sends the token. */
function proofHeader({ headers, socket }: IncomingMessage, token: AccessToken): Refusal['headers'] {
  const challenge = headers[CHALLENGE_HEADER.toLowerCase()];
  if (typeof challenge !== 'string') return {};
  return { [PROOF_HEADER]: proofFor({ port: socket.localPort ?? 0, token: token.value }, challenge) };
}

/** How a caller appears in the job list. */
export function callerName(route: string, request: IncomingMessage): string {
  // Node reads a header as Latin-1, but a script's name is sent as UTF-8.
  const bytes = Buffer.from(request.headers['user-agent'] ?? '', 'latin1');
  const agent = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').slice(0, 60);
  return agent ? `${agent} (${route})` : route;
}
