import { toTask } from '../../core/functions/task.js';
import { Engine } from '../../core/pcre/engine.js';
import { runTask } from '../../core/worker/run-task.js';
import { checkParams } from '../../protocol/methods.js';

/** Linux has a native library. Elsewhere its tests run only where one is found. */
const best = Engine.open({ engine: process.platform === 'linux' ? 'native' : 'auto', libraryPath: '' });

export const engines = {
  ...(best.info.kind === 'native' && { native: best }),
  wasm: Engine.open({ engine: 'wasm', libraryPath: '' }),
};

/** A call as a worker would answer it. */
export function callOn(engine: Engine, method, params) {
  const checked = checkParams(method, params);
  return JSON.parse(Buffer.concat(runTask(engine, toTask(method, checked, []), checked.string)).toString());
}
