import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import { writeAtomically } from '../../../core/files/atomic-file.js';
import { logIfUnexpected } from '../../../core/log/log.js';
import { builtFile } from '../../../core/runtime/bundle-paths.js';
import type { ScriptFolders } from '../../../protocol/bridge.js';

/** Where the files lie that scripts need. Their paths get pasted into scripts, so they must last. */
export function scriptFolders(state: string): ScriptFolders {
  const root = app.isPackaged ? process.resourcesPath : builtFile();
  const [modules, include] = [join(root, 'hosts'), join(root, 'xyplorer')];
  // These two are unpacked to another temporary folder at each start.
  if (process.env.APPIMAGE || process.env.PORTABLE_EXECUTABLE_FILE)
    return {
      state,
      modules: copyInto(join(state, 'hosts'), modules),
      include: copyInto(join(state, 'xyplorer'), include),
    };
  return { state, modules, include, command: app.isPackaged ? join(dirname(root), 'bin') : root };
}

/** Returns the folder that has the files: the copy, or the original if copying fails. */
function copyInto(copy: string, original: string): string {
  try {
    mkdirSync(copy, { recursive: true });
    for (const name of readdirSync(original))
      writeAtomically(join(copy, name), readFileSync(join(original, name)));
    return copy;
  } catch (error) {
    logIfUnexpected(error);
    return original;
  }
}
