import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { dialog } from 'electron';
import * as v from 'valibot';
import { PersistedState } from '../windows/persisted-state.js';

/** The system's dialog for files. From Electron 43 on, it no longer opens by itself where the user last was. */
export class FileChooser {
  private readonly last = new PersistedState('dialog.json', v.object({ folder: v.string() }));

  /** On Windows and Linux a dialog takes either files or folders. */
  async choose(kind: 'openFile' | 'openDirectory'): Promise<string[]> {
    const { folder = '' } = this.last.read() ?? {};
    const { filePaths } = await dialog.showOpenDialog({
      properties: [kind, 'multiSelections'],
      defaultPath: existsSync(folder) ? folder : undefined,
    });
    if (filePaths[0]) this.last.write({ folder: dirname(filePaths[0]) });
    return filePaths;
  }
}
