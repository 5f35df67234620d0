import { useEffect, useState } from 'preact/hooks';
import type { Draft } from '../../protocol/draft.js';
import { call } from '../bridge.js';
import { patternParams } from '../pattern/loading.js';

const PAUSE_MS = 700;

/** A subject on which PCRE2 gives up with this pattern, if `check` finds one when the typing pauses. */
export function useWitness(draft: Draft, isWanted: boolean): string | undefined {
  const params = patternParams(draft);
  const key = JSON.stringify(params);
  const [found, setFound] = useState<{ key: string; string: string | null }>();
  useEffect(() => {
    if (!isWanted || found?.key === key) return undefined;
    const abort = new AbortController();
    const check = async (): Promise<void> => {
      const checked = await call('check', params, abort.signal).catch(() => undefined);
      if (checked) setFound({ key, string: checked.string });
    };
    const timer = setTimeout(() => void check(), PAUSE_MS);
    return () => {
      clearTimeout(timer);
      abort.abort();
    };
  }, [key, isWanted]);
  return found?.key === key ? (found.string ?? undefined) : undefined;
}
