import { XypcreError } from '../../protocol/errors.js';
import { Unparsed } from '../../protocol/values.js';

export function byteLength(chunks: readonly Buffer[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.length, 0);
}

/**
 * A value that is still JSON in UTF-8. Large subjects and all results pass through the service in this form,
 * in the chunks in which they came, so that the thread that serves spends neither time nor heap on them.
 */
export class RawJson extends Unparsed {
  constructor(readonly chunks: readonly Buffer[]) {
    super();
  }

  get byteLength(): number {
    return byteLength(this.chunks);
  }

  get isList(): boolean {
    return this.chunks[0]?.[0] === '['.charCodeAt(0);
  }

  /** A copy, unless there is just one chunk. */
  joined(): Buffer {
    const [first] = this.chunks;
    return first && this.chunks.length === 1 ? first : Buffer.concat(this.chunks);
  }

  parse(): unknown {
    try {
      return JSON.parse(this.joined().toString());
    } catch {
      throw new XypcreError('parse_error', 'the subject is not valid JSON');
    }
  }
}

export function asJson(value: unknown): RawJson {
  return value instanceof RawJson ? value : new RawJson([Buffer.from(JSON.stringify(value))]);
}
