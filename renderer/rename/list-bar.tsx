import type { JSX } from 'preact';
import type { RenameOptions } from '../../protocol/draft.js';
import { invoke } from '../bridge.js';
import { Checkbox, Select } from '../controls.js';

const KINDS = { all: 'Files and folders', files: 'Files only', folders: 'Folders only' };

interface ListBarProps {
  isEmpty: boolean;
  options: RenameOptions;
  onChange: (change: RenameOptions) => void;
}

/** The controls for which items are in the list. */
export function ListBar({ isEmpty, options, onChange }: ListBarProps): JSX.Element {
  const { recursive = false, stem = false, only = 'all' } = options;
  return (
    <header class="row wraps">
      <button onClick={() => void invoke('rename.choose', 'openFile')}>Add files…</button>
      <button onClick={() => void invoke('rename.choose', 'openDirectory')}>Add folders…</button>
      {!isEmpty && (
        <>
          <button onClick={() => void invoke('rename.clear')}>Clear</button>
          <span class="grows" />
          <Select
            label="What to rename"
            value={only}
            options={KINDS}
            onChange={(kind) => onChange({ only: kind === 'all' ? undefined : kind })}
          />
          <Checkbox
            label="Inside folders too"
            checked={recursive}
            onChange={(value) => onChange({ recursive: value })}
          />
          <Checkbox label="Keep extensions" checked={stem} onChange={(value) => onChange({ stem: value })} />
        </>
      )}
    </header>
  );
}
