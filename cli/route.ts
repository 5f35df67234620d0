import type { ServiceCall } from '../client/http.js';
import { logEngine } from '../core/pcre/describe-engine.js';
import { Engine, type EngineOptions } from '../core/pcre/engine.js';
import { VERSION } from '../core/runtime/build-info.js';
import { engineOptions } from '../core/settings/stored.js';
import type { Settings } from '../protocol/contract.js';
import { findService, stateFolder } from '../protocol/discovery.js';
import { XypcreError } from '../protocol/errors.js';
import { CALLER_NAME } from './commands.js';

/** Three places to run the same task, all with the same result. The first two may decline by returning `undefined`. */
export interface Routes<Result> {
  isSmall: boolean;
  /** Runs in this process. Nothing can kill the work here, so it must decline if it is slow. */
  here(engine: Engine): Result | undefined | Promise<Result | undefined>;
  inService(service: ServiceCall): Promise<Result | undefined>;
  /** Runs in the command's own worker, which can take any task and be killed, but costs a second start of Node. */
  inWorker(): Promise<Result>;
}

/**
 * Runs a task where it is fastest. Without the native engine, a small task goes to the service, because wasm is slow to
 * start.
 */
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

/** Connects to the service, if it is the same release, uses an allowed engine, and has a worker free. */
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

/** If the service fails or is stopping, the command runs the task itself. A kill or a timeout is final. */
function declineUnlessEnded(error: unknown): undefined {
  if (['killed', 'timeout'].includes(XypcreError.from(error).kind)) throw error;
  return undefined;
}
