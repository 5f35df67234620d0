import { EventEmitter } from 'node:events';
import { EOL } from 'node:os';
import { clipboard } from 'electron';
import type { SavedPattern } from '../../../protocol/contract.js';
import { messageOf } from '../../../protocol/errors.js';
import { actionOf, findSaved } from '../../../protocol/saved-pattern.js';
import { unwrap } from '../../../protocol/values.js';
import { Caller } from '../../jobs/job.js';
import type { Service } from '../../service.js';
import type { Notices } from '../windows/notices.js';

const PREVIEW_LENGTH = 300;

/**
 * Runs a saved pattern on the clipboard, and can undo that. Clipboard calls are awaited because they are asynchronous
 * in Electron 45.
 */
export class ClipboardRun extends EventEmitter<{ change: [] }> {
  last: { name: string; before: string; after: string } | undefined;
  private readonly caller = new Caller('tray');

  constructor(
    private readonly service: Service,
    private readonly notices: Notices,
  ) {
    super();
  }

  async run(name: string): Promise<void> {
    try {
      const before = await clipboard.readText();
      if (before === '') throw new Error('The clipboard holds no text.');
      const after = await this.transform(findSaved(this.service.patterns.list, name, 'name'), before);
      if ((await clipboard.readText()) !== before) throw new Error('Something else was copied meanwhile.');
      await clipboard.writeText(after);
      this.last = { name, before, after };
      this.emit('change');
      const notice = {
        title: `${name}: the result is on the clipboard`,
        text: after.slice(0, PREVIEW_LENGTH),
        action: 'Undo',
      };
      this.notices.show(notice, () => void this.undo());
    } catch (error) {
      this.notices.show({ title: `${name}: the clipboard is unchanged`, text: messageOf(error) });
    }
  }

  async undo(): Promise<void> {
    const { last } = this;
    if (!last) return;
    this.last = undefined;
    this.emit('change');
    if ((await clipboard.readText()) === last.after) await clipboard.writeText(last.before);
    else this.notices.show({ title: 'Nothing to undo', text: 'Something else has been copied since.' });
  }

  private async transform(saved: SavedPattern, string: string): Promise<string> {
    const call = async (method: string, params: object = {}): Promise<unknown> =>
      unwrap(
        await this.service.call(
          method,
          { string, saved: saved.name, ...params },
          { caller: this.caller, requestId: null },
        ),
      );
    const action = actionOf(saved);
    const result = (await call(
      `pcre${action}`,
      action === 'replace' ? {} : { format: 0, sep: EOL },
    )) as string;
    const inDoubt = result === '' || result === string;
    if (inDoubt && !(await call('pcretest'))) throw new Error('No match.');
    return result;
  }
}
