import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppState } from '../../protocol/bridge.js';
import type { TokenFormat } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { call, invoke } from '../bridge.js';
import { LANGUAGES, paramsOf, snippet, type Language } from '../connect/snippets.js';
import { ConfirmingButton, Select } from '../controls.js';
import { Popover } from '../popover.js';

const FORMAT_NAMES = {
  lines: 'One a line',
  list: 'JSON',
  joined: 'Joined (format 0)',
  escaped: 'Joined and escaped (format 1)',
  counted: 'Lengths first (format 2)',
};
const FORMATS: Record<keyof typeof FORMAT_NAMES, TokenFormat> = {
  lines: 0,
  list: 'list',
  joined: 0,
  escaped: 1,
  counted: 2,
};

interface CopyButtonsProps {
  state: AppState;
  draft: Draft;
  hasResult: boolean;
  onError: (error: unknown) => void;
}

export function CopyButtons({ state, draft, hasResult, onError }: CopyButtonsProps): JSX.Element {
  const [formatName, setFormatName] = useState<keyof typeof FORMATS>('lines');
  const [sep, setSep] = useState('||');
  const [language, setLanguage] = useState<Language>(state.platform === 'win32' ? 'xyplorer' : 'command');
  const { pattern, action } = draft;
  const lists = action === 'match' || action === 'split';
  const listing = formatName === 'lines' ? undefined : { format: FORMATS[formatName], sep };
  const code = snippet(language, { draft, listing }, state.folders);

  const copyResult = async (): Promise<void> => {
    const result = await call(
      `pcre${action}`,
      paramsOf({ draft, listing: listing ?? { format: 0, sep: '\n' } }),
    );
    await invoke('clipboard.write', typeof result === 'string' ? result : JSON.stringify(result));
  };

  return (
    <>
      <ConfirmingButton label="Copy result" disabled={!hasResult} action={copyResult} onError={onError} />
      <Popover label="In a script" disabled={pattern === ''}>
        <label class="inline">
          Language
          <Select value={language} options={LANGUAGES} onChange={setLanguage} />
        </label>
        {lists && (
          <label class="inline">
            List format
            <Select value={formatName} options={FORMAT_NAMES} onChange={setFormatName} />
          </label>
        )}
        {lists && (formatName === 'joined' || formatName === 'escaped') && (
          <label class="inline">
            Separator
            <input
              class="code separator"
              value={sep}
              onInput={(event) => setSep(event.currentTarget.value)}
            />
          </label>
        )}
        <pre class="snippet">{code}</pre>
        <div class="row end">
          <ConfirmingButton label="Copy call" action={() => invoke('clipboard.write', code)} />
        </div>
      </Popover>
    </>
  );
}
