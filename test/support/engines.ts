import { toTask } from '../../core/functions/task.js';
import { Engine } from '../../core/pcre/engine.js';
import { isBefore } from '../../core/syntax/version.js';
import { runTask } from '../../core/worker/run-task.js';
import { checkParams } from '../../protocol/methods.js';

/** Linux has a native library. Elsewhere its tests run only where one is found. */
const best = Engine.open({ engine: process.platform === 'linux' ? 'native' : 'auto', libraryPath: '' });

export const engines = {
  ...(best.info.kind === 'native' && { native: best }),
  wasm: Engine.open({ engine: 'wasm', libraryPath: '' }),
};

/** From 10.47 on, PCRE2 puts the offset of most errors after the fault, and no longer on it. */
export function offsetShift({ info } = best): number {
  return isBefore(info.pcre2, '10.47') ? 0 : 1;
}

/** A call as a worker would answer it. */
export function callOn(engine: Engine, method, params) {
  const checked = checkParams(method, params);
  return JSON.parse(Buffer.concat(runTask(engine, toTask(method, checked, []), checked.string)).toString());
}
