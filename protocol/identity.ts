import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { ServiceAddress } from './discovery.js';

/**
 * How a client makes sure that a port is the service's before it sends the token. It sends a random challenge,
 * and the service answers with a proof that only a holder of the token can compute. The port is part of the
 * proof, so that a stranger cannot pass the challenge on to the real service.
 */

export const CHALLENGE_HEADER = 'Xypcre-Challenge';
export const PROOF_HEADER = 'Xypcre-Proof';

type Secret = Pick<ServiceAddress, 'port' | 'token'>;

export function newChallenge(): string {
  return randomBytes(16).toString('hex');
}

export function proofFor({ port, token }: Secret, challenge: string): string {
  return createHmac('sha256', token).update(`${port}:${challenge}`).digest('hex');
}

export function isProof(proof: string, secret: Secret, challenge: string): boolean {
  const [given, expected] = [Buffer.from(proof), Buffer.from(proofFor(secret, challenge))];
  return given.length === expected.length && timingSafeEqual(given, expected);
}
