import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import { ALL_STARTERS, type Starter } from '../../core/text/starters.js';
import type { Draft } from '../../protocol/draft.js';
import { invoke } from '../bridge.js';
import { fieldsOf } from '../pattern/loading.js';

/** How long to wait for a pause in the typing. A large subject is slow to send, so the wait is longer. */
export function pauseFor({ subject }: Draft): number {
  return subject.length > 200_000 ? 400 : 30;
}

export function draftOfStarter({ subject, action, ...fields }: Starter): Draft {
  return { ...fieldsOf(fields), subject, action, index: undefined, savedName: undefined };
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
export function useDraft(): { draft?: Draft; unfinished?: Draft; change: (change: Partial<Draft>) => void } {
  const [draft, setDraft] = useState<Draft>();
  const keptSubject = useRef<string>();
  const unfinished = useRef<Draft>();
  useEffect(() => {
    void invoke('draft.get').then((kept) => {
      const first = restored(kept.draft);
      if (kept.isUnfinished) unfinished.current = first;
      setDraft(first);
    });
  }, []);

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
  const change = useCallback(
    (next: Partial<Draft>) => setDraft((before) => before && { ...before, ...next }),
    [],
  );
  return { draft, unfinished: unfinished.current, change };
}
