import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import type { Draft } from '../../protocol/draft.js';
import { invoke } from '../bridge.js';
import { fieldsOf } from '../pattern/loading.js';
import { ALL_STARTERS, type Starter } from './starters.js';

/** How long to wait for a pause in the typing. A large subject is slow to send, so the wait is longer. */
export function pauseFor({ subject }: Draft): number {
  return subject.length > 200_000 ? 400 : 30;
}

export function draftOfStarter({ subject, action, ...fields }: Starter): Draft {
  return { ...fieldsOf(fields), subject, action };
}

/**
 * The draft to start with: an example at the first launch. Subjects are not saved, so only a starter's sample can be
 * restored.
 */
function restored(kept: Draft | undefined): Draft {
  if (!kept) return draftOfStarter(ALL_STARTERS[0] as Starter);
  return {
    ...kept,
    subject: kept.subject || (ALL_STARTERS.find(({ pattern }) => pattern === kept.pattern)?.subject ?? ''),
  };
}

/** Quick match's draft. Each change is sent to the main process, which keeps it if the page closes or crashes. */
export function useDraft(): [Draft | undefined, (change: Partial<Draft>) => void] {
  const [draft, setDraft] = useState<Draft>();
  const keptSubject = useRef<string>();
  useEffect(() => void invoke('draft.get').then((kept) => setDraft(restored(kept))), []);

  useEffect(() => {
    if (!draft) return undefined;
    const keep = (): void => {
      const { subject, ...rest } = draft;
      void invoke('draft.keep', subject === keptSubject.current ? rest : draft);
      keptSubject.current = subject;
    };
    const timer = setTimeout(keep, draft.subject === keptSubject.current ? 0 : pauseFor(draft));
    addEventListener('beforeunload', keep);
    return () => {
      clearTimeout(timer);
      removeEventListener('beforeunload', keep);
    };
  }, [draft]);
  return [draft, useCallback((change) => setDraft((before) => before && { ...before, ...change }), [])];
}
