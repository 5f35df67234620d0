import * as v from 'valibot';
import { PATTERN_DRAFT_ENTRIES } from '../../protocol/draft.js';
import { integer } from '../../protocol/values.js';
import type { Call } from '../server/rpc.js';
import { NOTHING, type PageHandlers } from './bridge.js';
import { FileChooser } from './file-chooser.js';
import type { MainWindow } from './main-window.js';
import type { RenameSession } from './rename-session.js';

const previewRequest = v.object({
  ...PATTERN_DRAFT_ENTRIES,
  revision: v.number(),
  recursive: v.boolean(),
  stem: v.boolean(),
  numbering: v.object({ start: integer(), step: integer(), pad: integer(0, 99) }),
  unticked: v.array(v.number()),
});

export function renameHandlers(
  from: MainWindow,
  session: RenameSession,
  call: Call,
): Pick<PageHandlers, Extract<keyof PageHandlers, `rename.${string}`>> {
  const chooser = new FileChooser();
  const choose = async (kind: 'openFile' | 'openDirectory'): Promise<void> => {
    const filePaths = await chooser.choose(kind);
    if (filePaths.length > 0) session.add(filePaths);
  };
  return {
    'rename.state': { from, request: NOTHING, handle: () => session.state() },
    'rename.dropped': { from, request: v.array(v.string()), handle: (paths) => session.add(paths) },
    'rename.choose': { from, request: v.picklist(['openFile', 'openDirectory']), handle: choose },
    'rename.clear': { from, request: NOTHING, handle: () => session.setPaths([]) },
    'rename.preview': {
      from,
      request: previewRequest,
      handle: async (request) => JSON.stringify(await session.preview(request, call)),
    },
    'rename.apply': { from, request: v.number(), handle: (plan) => session.apply(plan) },
    'rename.undo': { from, request: v.string(), handle: (id) => session.undo(id) },
    'rename.forget': { from, request: v.string(), handle: (id) => session.forget(id) },
  };
}
