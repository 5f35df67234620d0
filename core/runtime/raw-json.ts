import { XypcreError } from '../../protocol/errors.js';
import { Unparsed } from '../../protocol/values.js';

export function byteLength(chunks: readonly Buffer[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.length, 0);
}

/**
 * A value that has not been parsed: chunks of JSON in UTF-8. Large subjects and all results pass through the service in
 * this form, so that its main thread spends neither time nor heap on them.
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

  /** The chunks as one Buffer. That is a copy, unless there is only one chunk. */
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
