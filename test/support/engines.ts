import { runTask } from '../../core/functions/run-task.js';
import { Engine } from '../../core/pcre/engine.js';
import { checkParams } from '../../protocol/methods.js';
import { toTask } from '../../protocol/task.js';

export const engines = {
  native: Engine.open({ engine: 'native', libraryPath: '' }, ''),
  wasm: Engine.open({ engine: 'wasm', libraryPath: '' }, 'dist/pcre2.wasm'),
};

/** A call as a worker would answer it. */
export function callOn(engine: Engine, method, params) {
  const checked = checkParams(method, params);
  return JSON.parse(Buffer.concat(runTask(engine, toTask(method, checked, []), checked.string)).toString());
}
