import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppState } from '../../protocol/bridge.js';
import { Snippet } from '../connect/first-call.js';
import type { ListFormat, ScriptCall } from '../connect/snippets.js';
import { Select } from '../controls.js';
import { Popover } from '../popover.js';

const FORMAT_NAMES = {
  plain: 'The usual list',
  list: 'JSON',
  joined: 'Joined (format 0)',
  escaped: 'Joined and escaped (format 1)',
  counted: 'Lengths first (format 2)',
};
const FORMATS = { plain: undefined, list: 'list', joined: 0, escaped: 1, counted: 2 } as const;

/** "In a script": the call that quick match is making, in other languages. */
export function ScriptPopover({ state, call }: { state: AppState; call: ScriptCall }): JSX.Element {
  const [formatName, setFormatName] = useState<keyof typeof FORMATS>('plain');
  const [sep, setSep] = useState('||');
  const format = FORMATS[formatName];
  const listing: ListFormat | undefined = format === undefined ? undefined : { format, sep };
  return (
    <Popover label="In a script" disabled={call.draft.pattern === ''}>
      <Snippet state={state} call={{ ...call, listing }} />
      {call.draft.action !== 'replace' && (
        <div class="row">
          <label class="inline">
            Result as
            <Select value={formatName} options={FORMAT_NAMES} onChange={setFormatName} />
          </label>
          {(format === 0 || format === 1) && (
            <label class="inline">
              Separator
              <input
                class="code separator"
                value={sep}
                onInput={(event) => setSep(event.currentTarget.value)}
              />
            </label>
          )}
        </div>
      )}
    </Popover>
  );
}
