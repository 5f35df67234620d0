import { basename } from 'node:path';
import type {
  Diagnosis,
  Explanation,
  Matches,
  Method,
  Params,
  PatternCheck,
  PatternOptions,
  ReplaceMode,
  Result,
  TextFormat,
  TokenFormat,
} from '../protocol/contract.js';
import { findService, stateFolder } from '../protocol/discovery.js';
import type { CallOptions } from './call-options.js';
import { Connection } from './connection.js';
import { NoConnection } from './handshake.js';

export interface ConnectOptions {
  /** The state folder; by default `$XYPCRE_HOME`, or the platform's. */
  home?: string;
  /** How this program appears in the job list. By default, that is the name of its script. */
  name?: string;
  signal?: AbortSignal;
}

export type PatternSource = string | { saved: string };

type Subject = string | readonly string[];
type PatternCallOptions = CallOptions & PatternOptions & { timeoutMs?: number };
type FunctionOptions = PatternCallOptions & { cure?: boolean };
type TokenOptions<Format> = FunctionOptions & { sep?: string; format?: Format };
type Tokens<Format> = Format extends 'list' ? string[] : string;
/** A list of subjects gives a list of results. */
type Each<S, One> = Promise<S extends string ? One : One[]>;

export interface Client {
  pcrematch<S extends Subject, F extends TokenFormat = 2>(
    string: S,
    pattern: PatternSource,
    options?: TokenOptions<F> & { index?: number },
  ): Each<S, Tokens<F>>;
  pcrecapture<S extends Subject, F extends TokenFormat = 2>(
    string: S,
    pattern: PatternSource,
    options?: TokenOptions<F> & { index?: number | string },
  ): Each<S, Tokens<F>>;
  pcresplit<S extends Subject, F extends TokenFormat = 2>(
    string: S,
    pattern: PatternSource,
    options?: TokenOptions<F>,
  ): Each<S, Tokens<F>>;
  /** `replace` may be left out if the pattern is a saved one. */
  pcrereplace<S extends Subject>(
    string: S,
    pattern: PatternSource,
    replace?: string,
    options?: FunctionOptions & { mode?: ReplaceMode; max?: number; each?: string },
  ): Each<S, string>;
  pcretest<S extends Subject>(string: S, pattern: PatternSource, options?: FunctionOptions): Each<S, boolean>;
  pcretoken<Index extends number | 'count' = 1>(
    data: string,
    index?: Index,
    options?: CallOptions & { format?: TextFormat; sep?: string },
  ): Promise<Index extends 'count' ? number : string>;
  matches<S extends Subject>(
    string: S,
    pattern: PatternSource,
    options?: FunctionOptions & { limit?: number },
  ): Each<S, Matches>;
  explain(pattern: PatternSource, options?: PatternCallOptions): Promise<Explanation>;
  diagnose(string: string, pattern: PatternSource, options?: PatternCallOptions): Promise<Diagnosis>;
  check(pattern: PatternSource, options?: PatternCallOptions): Promise<PatternCheck>;
  /** Any method, with its parameters by name. */
  call<M extends Method>(method: M, params?: Params<M>, options?: CallOptions): Promise<Result<M>>;
  /** Closes the socket, which also kills this client's running jobs. */
  close(): Promise<void>;
}

/** Opens a socket to the running service. Fails with kind `unavailable` if there is none. */
export async function connect({
  home = stateFolder(),
  name = basename(process.argv[1] ?? 'node'),
  signal,
}: ConnectOptions = {}): Promise<Client> {
  const address = findService(home);
  if (!address) throw new NoConnection('absent');
  return createClient(await Connection.open(address, name, signal));
}

function createClient(connection: Connection): Client {
  const send = <R>(
    method: Method,
    params: object,
    { signal, onSlow, ...rest }: CallOptions = {},
  ): Promise<R> => connection.request(method, { ...params, ...rest }, { signal, onSlow }) as Promise<R>;
  const search = (string: Subject | undefined, pattern: PatternSource): object =>
    typeof pattern === 'string' ? { string, pattern } : { string, ...pattern };

  return {
    pcrematch: (string, pattern, options) => send('pcrematch', search(string, pattern), options),
    pcrecapture: (string, pattern, options) => send('pcrecapture', search(string, pattern), options),
    pcresplit: (string, pattern, options) => send('pcresplit', search(string, pattern), options),
    pcrereplace: (string, pattern, replace, options) =>
      send('pcrereplace', { ...search(string, pattern), replace }, options),
    pcretest: (string, pattern, options) => send('pcretest', search(string, pattern), options),
    explain: (pattern, options) => send('explain', search(undefined, pattern), options),
    diagnose: (string, pattern, options) => send('diagnose', search(string, pattern), options),
    check: (pattern, options) => send('check', search(undefined, pattern), options),
    pcretoken: (data, index, options) => send('pcretoken', { data, index }, options),
    matches: (string, pattern, options) => send('matches', search(string, pattern), options),
    call: (method, params, options = {}) => connection.request(method, params ?? {}, options),
    close: () => connection.close(),
  };
}
