import { useEffect, useState } from 'preact/hooks';
import type { RenamePreview, RenameRequest } from '../../protocol/bridge.js';
import { XypcreError } from '../../protocol/errors.js';
import { invoke } from '../bridge.js';
import { withValidNumbers } from './field-options.js';

/** A long list waits for a longer pause in the typing, because its previews would slow the typing down. */
function pauseMs(rows = 0): number {
  return 60 + rows / 300;
}

export interface Previewed {
  /** The last preview that was made. It stays up while the next is being made. */
  preview?: RenamePreview;
  error?: XypcreError;
  /** Whether the preview or the error belongs to the current request. */
  isAnswered: boolean;
}

type Answer = Pick<Previewed, 'preview' | 'error'>;

/** Fetches a preview. An invalid number is left out of it, and the returned error then disables Apply. */
async function ask(request: RenameRequest): Promise<Answer> {
  const { options, error } = withValidNumbers(request.options);
  const preview = await invoke('rename.preview', { ...request, options });
  return { preview, error: error ?? (preview.error && XypcreError.fromRpc(preview.error)) };
}

/**
 * Fetches a new preview whenever the request or the files change. After an action, the stage stays `working` until that
 * preview arrives.
 */
export function usePreview(request: RenameRequest, revision: number, isWorking: boolean): Previewed {
  const [last, setLast] = useState<Answer & { of?: RenameRequest; at?: number }>({});
  useEffect(() => {
    if (isWorking) {
      setLast(({ preview }) => ({ preview: preview && { ...preview, stage: 'working' } }));
      return undefined;
    }
    let outdated = false;
    const make = async (): Promise<void> => {
      const answer = await ask(request).catch((error: unknown) => ({ error: XypcreError.from(error) }));
      // Ignore a preview that was aborted because the files changed: a new one is on its way.
      const isOvertaken = !('preview' in answer) && answer.error?.kind === 'killed';
      if (!outdated && !isOvertaken) setLast({ ...answer, of: request, at: revision });
    };
    const timer = setTimeout(() => void make(), pauseMs(last.preview?.total));
    return () => {
      outdated = true;
      clearTimeout(timer);
    };
  }, [request, revision, isWorking]);
  return {
    preview: last.preview,
    error: last.error,
    isAnswered: last.of === request && last.at === revision,
  };
}
