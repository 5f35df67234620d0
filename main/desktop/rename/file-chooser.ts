import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { dialog } from 'electron';
import * as v from 'valibot';
import { PersistedState } from '../windows/persisted-state.js';

/** The system's file dialog. It remembers the last folder, because Electron no longer does so from version 43 on. */
export class FileChooser {
  private readonly last = new PersistedState('dialog.json', v.object({ folder: v.string() }));

  /** On Windows and Linux one dialog can choose files or folders, but not both. */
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
