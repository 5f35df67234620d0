export const MIB = 1024 * 1024;

/** Every bound on a call. docs/protocol.md states them for users. */
export const LIMITS = {
  requestBytes: 128 * MIB,
  resultBytes: 256 * MIB,
  batchCalls: 1000,
  /** The number of JSON values in a request, not counting the items of its subjects. */
  requestValues: 500_000,
  /**
   * The size of a call's JSON without its string parameters. Also the size of any one parameter that is not a subject.
   */
  envelopeBytes: 16 * MIB,
  listItems: 2_000_000,
  /** Also bounds a replacement and a separator. */
  patternLength: 100_000,
  matches: 1_000_000,
  queuedPerCaller: 4096,
  queuedJobs: 16_384,
  queuedBytes: 512 * MIB,
  connections: 1024,
  pipelinedRequests: 1000,
  /** Half-received requests and unread replies, over all connections. */
  bufferedBytes: 512 * MIB,
  stallMs: 30_000,
  savedPatterns: 1000,
} as const;
