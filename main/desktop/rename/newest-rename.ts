import { basename } from 'node:path';
import { historyVersion, listJournals, type JournalFile } from '../../../core/rename/journal/history.js';
import { summarize } from '../../../core/rename/undo/summary.js';
import type { LastRename } from '../../../protocol/bridge.js';
import { messageOf, XypcreError } from '../../../protocol/errors.js';

/** The rename that the view's Undo would take back. The command can make a newer one at any time. */
export class NewestRename {
  /** The id of the journal of the view's last Apply. */
  ownId: string | undefined;
  /** A cached summary, because the page polls for it and a journal can be large. */
  private known: { version: string; summary: LastRename['summary'] } | undefined;

  constructor(private readonly home: string) {}

  describe(): LastRename | undefined {
    const [file] = listJournals(this.home);
    if (!file) return undefined;
    const version = historyVersion(this.home);
    if (this.known?.version !== version) this.known = { version, summary: summaryOrProblem(file) };
    return {
      id: basename(file.id),
      summary: this.known.summary,
      isOwn: file.id === this.ownId,
      isBlocked: file.state === 'stuck',
    };
  }

  /**
   * Returns the journal with this id, or throws if it is no longer the newest. The caller must hold the rename lock.
   */
  confirm(id: string): JournalFile {
    const [file] = listJournals(this.home);
    if (file && basename(file.id) === id) return file;
    throw new XypcreError('refused', 'That is no longer the last rename, so nothing has been changed.');
  }
}

function summaryOrProblem(file: JournalFile): LastRename['summary'] {
  try {
    return summarize(file);
  } catch (error) {
    return messageOf(error);
  }
}
