export type { CallOptions } from './call-options.js';
export { connect, type Client, type ConnectOptions, type PatternSource } from './client.js';
export { XypcreError, type ErrorDetails, type ErrorKind } from '../protocol/errors.js';
export type * from '../protocol/contract.js';
