import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppState } from '../../protocol/bridge.js';
import type { TokenFormat } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { call, invoke } from '../bridge.js';
import { ConfirmingButton, Select } from '../controls.js';
import { LANGUAGES, paramsOf, snippet, type Language } from './snippets.js';

const FORMAT_NAMES = {
  lines: 'One a line',
  joined: 'Format 0',
  escaped: 'Format 1',
  counted: 'Format 2',
  list: 'JSON list',
};
const FORMATS: Record<keyof typeof FORMAT_NAMES, TokenFormat> = {
  lines: 0,
  joined: 0,
  escaped: 1,
  counted: 2,
  list: 'list',
};

interface CopyBarProps {
  state: AppState;
  draft: Draft;
  hasResult: boolean;
  onError: (error: unknown) => void;
}

export function CopyBar({ state, draft, hasResult, onError }: CopyBarProps): JSX.Element {
  const [formatName, setFormatName] = useState<keyof typeof FORMATS>('lines');
  const [sep, setSep] = useState('||');
  const [language, setLanguage] = useState<Language>(state.platform === 'win32' ? 'xyplorer' : 'command');
  const { pattern, action } = draft;
  const lists = action === 'match' || action === 'split';
  const listing = formatName === 'lines' ? undefined : { format: FORMATS[formatName], sep };

  const copyResult = async (): Promise<void> => {
    const result = await call(`pcre${action}`, paramsOf(draft, listing ?? { format: 0, sep: '\n' }));
    await invoke('clipboard.write', typeof result === 'string' ? result : JSON.stringify(result));
  };

  return (
    <div class="row">
      <Select label="Language of the call" value={language} options={LANGUAGES} onChange={setLanguage} />
      <ConfirmingButton
        label="Copy call"
        disabled={pattern === ''}
        action={() => invoke('clipboard.write', snippet(language, draft, state, listing))}
      />
      <span class="grows" />
      {lists && (formatName === 'joined' || formatName === 'escaped') && (
        <input
          class="code separator"
          aria-label="Separator"
          title="Separator"
          value={sep}
          onInput={(event) => setSep(event.currentTarget.value)}
        />
      )}
      {lists && (
        <Select
          label="Format of the result"
          value={formatName}
          options={FORMAT_NAMES}
          onChange={setFormatName}
        />
      )}
      <ConfirmingButton label="Copy result" disabled={!hasResult} action={copyResult} onError={onError} />
    </div>
  );
}
