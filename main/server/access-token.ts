import { randomBytes, timingSafeEqual, createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../core/files/atomic-file.js';

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** The secret that callers must send. It is kept apart from the settings, so that those can be shared or repaired. */
export class AccessToken {
  value: string;
  private readonly path: string;

  constructor(home: string) {
    this.path = join(home, 'token');
    this.value = existsSync(this.path) ? readFileSync(this.path, 'utf8').trim() : '';
    if (!/^[\w-]{32,}$/.test(this.value)) this.renew();
  }

  /** `publish` writes a token to `service.json`. Either both files get the new token, or neither does. */
  renew(publish?: (token: string) => void): void {
    const value = randomBytes(32).toString('hex');
    publish?.(value);
    try {
      writeAtomically(this.path, value);
    } catch (error) {
      publish?.(this.value);
      throw error;
    }
    this.value = value;
  }

  store(): void {
    writeAtomically(this.path, this.value);
  }

  /** Compares digests, so that the timing does not reveal even the token's length. */
  matches(candidate: string): boolean {
    return timingSafeEqual(digest(candidate), digest(this.value));
  }
}
