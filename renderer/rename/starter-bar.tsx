import type { JSX } from 'preact';
import type { SavedPattern } from '../../protocol/contract.js';
import type { PatternDraft, RenameOptions } from '../../protocol/draft.js';
import { fieldsOf } from '../pattern/loading.js';
import { Menu } from '../popover.js';
import { RENAME_STARTERS } from './starters.js';

interface StarterBarProps {
  patterns: SavedPattern[];
  /** A saved pattern passes no options, and so leaves the current ones as they are. */
  onLoad: (draft: PatternDraft, options?: RenameOptions) => void;
}

export function StarterBar({ patterns, onLoad }: StarterBarProps): JSX.Element {
  const saved = patterns
    .filter(({ replace }) => replace !== undefined)
    .map((pattern) => ({ label: pattern.name, onChoose: () => onLoad(fieldsOf(pattern)) }));
  return (
    <div class="row wraps starters" role="group" aria-label="Common jobs">
      {RENAME_STARTERS.map(({ name, example, draft, options }) => (
        <button key={name} title={`Such as ${example}`} onClick={() => onLoad(fieldsOf(draft), options)}>
          {name}
        </button>
      ))}
      {saved.length > 0 && <Menu label="Saved" sections={{ 'Saved in quick match': saved }} />}
    </div>
  );
}
