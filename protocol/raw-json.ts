import { XypcreError } from './errors.js';

/**
 * A value that is still JSON in UTF-8. Large subjects and all results pass through the service in this form,
 * so that the thread that serves spends neither time nor heap on them.
 */
export class RawJson {
  constructor(readonly bytes: Buffer) {}

  parse(): unknown {
    try {
      return JSON.parse(this.bytes.toString());
    } catch {
      throw new XypcreError('parse_error', 'the subject is not valid JSON');
    }
  }
}

export function unwrap(value: unknown): unknown {
  return value instanceof RawJson ? value.parse() : value;
}
