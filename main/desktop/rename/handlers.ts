import * as v from 'valibot';
import { KINDS, PATTERN_DRAFT_ENTRIES, RENAME_RANGES, SORTS } from '../../../protocol/draft.js';
import { integer } from '../../../protocol/values.js';
import type { CallMethod } from '../../server/rpc.js';
import { NOTHING, type PageHandlers } from '../windows/bridge.js';
import type { MainWindow } from '../windows/main-window.js';
import { FileChooser } from './file-chooser.js';
import type { RenameSession } from './session.js';

const previewRequest = v.object({
  draft: v.object(PATTERN_DRAFT_ENTRIES),
  options: v.partial(
    v.object({
      stem: v.boolean(),
      recursive: v.boolean(),
      only: v.picklist(KINDS),
      sort: v.picklist(SORTS),
      perFolder: v.boolean(),
      keepPairs: v.boolean(),
      start: integer(),
      step: integer(),
      pad: integer(RENAME_RANGES.pad.min, RENAME_RANGES.pad.max),
      add: integer(),
    }),
  ),
  unticked: v.array(v.number()),
  onlyChanges: v.optional(v.boolean()),
});

export function renameHandlers(
  from: MainWindow,
  session: RenameSession,
  call: CallMethod,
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
    'rename.clear': { from, request: NOTHING, handle: () => session.clear() },
    'rename.restore': { from, request: NOTHING, handle: () => session.restore() },
    'rename.goOn': { from, request: NOTHING, handle: () => session.goOn() },
    'rename.kept': { from, request: NOTHING, handle: () => session.kept },
    'rename.keep': { from, request: v.partial(previewRequest), handle: (change) => session.keep(change) },
    'rename.preview': {
      from,
      request: previewRequest,
      handle: (request) => session.preview(request, call),
    },
    'rename.rows': {
      from,
      request: v.object({ first: integer(0), count: integer(0, 1000) }),
      handle: ({ first, count }) => session.shown?.rows(first, count) ?? [],
    },
    'rename.ids': { from, request: NOTHING, handle: () => session.shown?.ids() ?? [] },
    'rename.next': {
      from,
      request: v.object({ note: v.picklist(['problem', 'warning']), after: v.number() }),
      handle: ({ note, after }) => session.shown?.nextWith(note, after) ?? -1,
    },
    'rename.apply': { from, request: v.number(), handle: (plan) => session.apply(plan) },
    'rename.undo': { from, request: v.string(), handle: (id) => session.actions.undo(id) },
    'rename.forget': { from, request: v.string(), handle: (id) => session.actions.forget(id) },
  };
}
