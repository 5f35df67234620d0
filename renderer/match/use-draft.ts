import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import type { Draft } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';

const BLANK: Draft = { pattern: '', subject: '', action: 'match', replace: '', mode: 'xypcre' };

/** What is typed into quick match. The main process keeps it, in memory, while the window is closed. */
export function useDraft(): [Draft, (change: Partial<Draft>) => void] {
  const [draft, setDraft] = useState(BLANK);
  const latest = useRef(draft);
  latest.current = draft;

  useEffect(() => {
    void invoke('draft.get').then((kept) => setDraft((typed) => (typed === BLANK && kept ? kept : typed)));
    const keep = (): void => void invoke('draft.keep', latest.current);
    addEventListener('beforeunload', keep);
    return () => removeEventListener('beforeunload', keep);
  }, []);
  return [draft, useCallback((change) => setDraft((before) => ({ ...before, ...change })), [])];
}
