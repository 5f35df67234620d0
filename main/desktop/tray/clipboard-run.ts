import { EventEmitter } from 'node:events';
import { EOL } from 'node:os';
import { clipboard } from 'electron';
import { patternOptionsOf } from '../../../core/functions/task.js';
import { kindsIn } from '../../../core/rename/planning/fields.js';
import type { Notice } from '../../../protocol/bridge.js';
import type { SavedPattern } from '../../../protocol/contract.js';
import { messageOf } from '../../../protocol/errors.js';
import { actionOf } from '../../../protocol/saved-pattern.js';
import { unwrap } from '../../../protocol/values.js';
import { Caller } from '../../jobs/job.js';
import type { Service } from '../../service.js';
import type { Notices } from '../windows/notices.js';

const SHOWN_LINES = 5;
const SHOWN_LENGTH = 300;

/**
 * Runs a saved pattern or a starter on the clipboard, and can undo that. Clipboard calls are awaited because they are asynchronous
 * in Electron 45.
 */
export class ClipboardRun extends EventEmitter<{ change: [] }> {
  last: { name: string; before: string; after: string } | undefined;
  private readonly caller = new Caller('tray');
  /** The names of the patterns that are running. A shortcut that is held down fires again and again. */
  private readonly running = new Set<string>();

  constructor(
    private readonly service: Service,
    private readonly notices: Notices,
  ) {
    super();
  }

  async run(saved: SavedPattern): Promise<void> {
    const { name } = saved;
    if (this.running.has(name)) return;
    this.running.add(name);
    try {
      if (hasRenameFields(saved)) throw new Error('Its replacement has fields, which only Rename fills in.');
      const before = await clipboard.readText();
      if (before === '') throw new Error('The clipboard holds no text.');
      const after = await this.transform(saved, before);
      if ((await clipboard.readText()) !== before) throw new Error('Something else was copied meanwhile.');
      await clipboard.writeText(after);
      // After a second press, Undo still goes back to what the user copied.
      const earlier = this.last?.name === name && this.last.after === before ? this.last : undefined;
      this.last = { name, before: earlier?.before ?? before, after };
      this.emit('change');
      const notice = { ...describeResult(name, after), action: 'Undo' };
      this.notices.show(notice, () => void this.undo());
    } catch (error) {
      this.notices.show({ title: `${name}: the clipboard is unchanged`, text: messageOf(error) });
    } finally {
      this.running.delete(name);
    }
  }

  async undo(): Promise<void> {
    const { last } = this;
    if (!last) return;
    this.last = undefined;
    this.emit('change');
    if ((await clipboard.readText()) !== last.after)
      return this.notices.show({ title: 'Nothing to undo', text: 'Something else has been copied since.' });
    await clipboard.writeText(last.before);
    this.notices.answer(false);
  }

  private async transform(saved: SavedPattern, string: string): Promise<string> {
    const { pattern, replace, mode, max } = saved;
    const call = async (method: string, params: object = {}): Promise<unknown> =>
      unwrap(
        await this.service.call(
          method,
          { string, pattern, ...patternOptionsOf(saved), ...params },
          { caller: this.caller, requestId: null },
        ),
      );
    const action = actionOf(saved);
    const result = (await call(
      `pcre${action}`,
      action === 'replace' ? { replace, mode, max } : { format: 0, sep: EOL },
    )) as string;
    const inDoubt = result === '' || result === string;
    if (inDoubt && !(await call('pcretest'))) throw new Error('No match.');
    return result;
  }
}

function hasRenameFields({ replace = '', mode = 'xypcre' }: SavedPattern): boolean {
  return kindsIn(replace, mode).size > 0;
}

/** Shows only whole lines, unless the first is too long, and says how many there are. */
function describeResult(name: string, result: string): Notice {
  const lines = result.replace(/\r?\n$/, '').split(/\r?\n/);
  const shown = lines.slice(0, SHOWN_LINES);
  while (shown.length > 1 && shown.join('\n').length > SHOWN_LENGTH) shown.pop();
  const text = shown.join('\n');
  const ending = text.length > SHOWN_LENGTH ? '…' : shown.length < lines.length ? '\n…' : '';
  const count = lines.length === 1 ? 'the result is' : `${lines.length.toLocaleString('en')} lines are`;
  return { title: `${name}: ${count} on the clipboard`, text: text.slice(0, SHOWN_LENGTH) + ending };
}
