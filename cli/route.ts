import type { ServiceCall } from '../client/http.js';
import { logEngine } from '../core/pcre/describe-engine.js';
import { Engine, type EngineOptions } from '../core/pcre/engine.js';
import { VERSION } from '../core/runtime/build-info.js';
import { engineOptions } from '../core/settings/stored.js';
import type { Settings } from '../protocol/contract.js';
import { findService, stateFolder } from '../protocol/discovery.js';
import { XypcreError } from '../protocol/errors.js';
import { CALLER_NAME } from './commands.js';

/** Three places for the same task, which give the same result. The first two may decline, with `undefined`. */
export interface Routes<Result> {
  isSmall: boolean;
  /** Nothing can end the work in this process, so it must give up by itself. */
  here(engine: Engine): Result | undefined | Promise<Result | undefined>;
  inService(service: ServiceCall): Promise<Result | undefined>;
  /** A worker of the command's own can take any task, and be killed. It costs a second start of Node. */
  inWorker(): Promise<Result>;
}

/** Decides where a task runs. The wasm engine takes long to start, and the service has one ready. */
export async function runWhereFastest<Result>(settings: Settings, routes: Routes<Result>): Promise<Result> {
  if (!routes.isSmall) return routes.inWorker();
  const options = engineOptions(settings);
  const native = Engine.openNative(options);
  const service = native instanceof Engine ? undefined : await reachService(options, settings);
  if (service) return (await routes.inService(service).catch(declineUnlessEnded)) ?? routes.inWorker();

  const engine = native instanceof Engine ? native : Engine.openWasm(options, native);
  logEngine(engine.info);
  return (await routes.here(engine)) ?? routes.inWorker();
}

/** The running service, if it is of this release, has an engine that may be used, and can start a task now. */
async function reachService(
  { engine }: EngineOptions,
  { workerLimit }: Settings,
): Promise<ServiceCall | undefined> {
  const address = findService(stateFolder());
  if (address?.version !== VERSION) return undefined;
  try {
    const { call, status } = await (await import('../client/http.js')).openHttp(address, CALLER_NAME);
    const isFree = status.jobs.running + status.jobs.queued < workerLimit;
    return isFree && (engine === 'auto' || engine === status.engine.kind) ? call : undefined;
  } catch {
    return undefined;
  }
}

/** A service that fails, or is stopping, leaves the task to the command. */
function declineUnlessEnded(error: unknown): undefined {
  if (['killed', 'timeout'].includes(XypcreError.from(error).kind)) throw error;
  return undefined;
}
