import { LIMITS, MIB } from './limits.js';

const RPC_CODES = {
  parse_error: -32700,
  bad_request: -32600,
  unknown_method: -32601,
  bad_params: -32602,
  internal: -32603,
  bad_pattern: -32001,
  bad_replacement: -32002,
  match_limit: -32003,
  killed: -32004,
  timeout: -32005,
  crashed: -32006,
  too_large: -32007,
  busy: -32008,
  unavailable: -32009,
  refused: -32010,
} as const;

export type ErrorKind = keyof typeof RPC_CODES;

export interface ErrorDetails {
  /** `bad_params`: the parameter at fault. */
  param?: string;
  /** `bad_pattern`: the place in the pattern, in UTF-16 code units. */
  offset?: number;
  /** `bad_replacement`: the group that the pattern lacks. */
  group?: string;
  /** `match_limit`, for a list of subjects: the one on which PCRE2 gave up, counted from 0. */
  index?: number;
}

/** The `error` member of a JSON-RPC reply. */
export interface RpcError {
  code: number;
  message: string;
  data: ErrorDetails & { kind: ErrorKind };
}

export class XypcreError extends Error {
  override readonly name = 'XypcreError';

  constructor(
    readonly kind: ErrorKind,
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }

  /** Makes `instanceof` compare the error's name, because each bundle has its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === 'XypcreError';
  }

  static from(error: unknown): XypcreError {
    return error instanceof XypcreError ? error : new XypcreError('internal', messageOf(error));
  }

  static fromRpc({ message, data: { kind, ...details } }: RpcError): XypcreError {
    return new XypcreError(kind, message, details);
  }

  toRpc(): RpcError {
    return { code: RPC_CODES[this.kind], message: this.message, data: { kind: this.kind, ...this.details } };
  }
}

export function badParam(param: string, problem: string): XypcreError {
  return new XypcreError('bad_params', `${param} ${problem}`, { param });
}

export function requestTooLarge(): XypcreError {
  return new XypcreError('too_large', `the request is over ${LIMITS.requestBytes / MIB} MiB`);
}

export function listTooLong(): XypcreError {
  return new XypcreError('too_large', `the request lists over ${LIMITS.listItems} strings`);
}

export function cancelledByCaller(): XypcreError {
  return new XypcreError('killed', 'the job was cancelled by its caller');
}

export function resultTooLarge(): XypcreError {
  return new XypcreError('too_large', `the result is over ${LIMITS.resultBytes / MIB} MiB`);
}

export function timedOut(timeoutMs: number): XypcreError {
  return new XypcreError('timeout', `the job timed out after ${timeoutMs} ms`);
}

export function isMatchLimit(error: unknown): error is XypcreError {
  return error instanceof XypcreError && error.kind === 'match_limit';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}
