import type { Call } from '../client/http.js';
import { VERSION } from '../core/build-info.js';
import { Engine, type EngineOptions } from '../core/pcre/engine.js';
import { findService, stateFolder } from '../protocol/discovery.js';
import { XypcreError } from '../protocol/errors.js';
import { CALLER_NAME } from './commands.js';
import { doWithoutService } from './job.js';

/** Three places for the same task, which give the same result. The first two may decline, with `undefined`. */
export interface Routes<Result> {
  isSmall: boolean;
  /** Nothing can end the work in this process, so it must give up by itself. */
  here(engine: Engine): Result | undefined | Promise<Result | undefined>;
  inService(call: Call): Promise<Result | undefined>;
  /** A worker of the command's own can take any task, and be killed. It costs a second start of Node. */
  inWorker(): Promise<Result>;
}

/** Decides where a task runs. The wasm engine takes long to start, and the service has one ready. */
export async function runWhereFastest<Result>(
  options: EngineOptions,
  routes: Routes<Result>,
): Promise<Result> {
  if (!routes.isSmall) return routes.inWorker();
  const native = Engine.openNative(options);
  const service = native ? undefined : await reachService(options);
  const result = service
    ? await routes.inService(service).catch(declineUnlessEnded)
    : await routes.here(native ?? Engine.openWasm(options));
  return result ?? routes.inWorker();
}

/** The running service, if it is of this release and has an engine that the command may use. */
async function reachService({ engine }: EngineOptions): Promise<Call | undefined> {
  const address = findService(stateFolder());
  if (address?.version !== VERSION) return undefined;
  try {
    const call = await (await import('../client/http.js')).openHttp(address, CALLER_NAME);
    return engine === 'auto' || (await call('status', {})).engine.kind === engine ? call : undefined;
  } catch (error) {
    return doWithoutService(error);
  }
}

/** A service that is busy or stopping leaves the task to the command. */
function declineUnlessEnded(error: unknown): undefined {
  if (['killed', 'timeout'].includes(XypcreError.from(error).kind)) throw error;
  return undefined;
}
