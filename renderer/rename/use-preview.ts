import { useEffect, useState } from 'preact/hooks';
import type { RenamePreview, RenameRequest } from '../../protocol/bridge.js';
import { XypcreError } from '../../protocol/errors.js';
import { invoke } from '../bridge.js';
import { checkNumbers } from './field-options.js';

/** A long list waits for a longer pause in the typing, as its previews would compete with the keys. */
function pauseMs(rows = 0): number {
  return 60 + rows / 300;
}

export interface Previewed {
  /** The last preview that was made. It stays up while the next is being made. */
  preview?: RenamePreview;
  error?: XypcreError;
  /** Whether the preview or the error is that of the present request. */
  isAnswered: boolean;
}

async function ask(request: RenameRequest): Promise<RenamePreview> {
  checkNumbers(request.options);
  return invoke('rename.preview', request);
}

/** Asks anew whenever the request or the files change, unless it is `paused`. */
export function usePreview(request: RenameRequest, revision: number, paused: boolean): Previewed {
  const [last, setLast] = useState<Omit<Previewed, 'isAnswered'> & { of?: RenameRequest; at?: number }>({});
  useEffect(() => {
    if (paused) return undefined;
    let outdated = false;
    const make = async (): Promise<void> => {
      const answer = await ask(request).then(
        (preview) => ({ preview, error: preview.error && XypcreError.fromRpc(preview.error) }),
        (error: unknown) => ({ error: XypcreError.from(error) }),
      );
      // A preview that a change of the files has ended is followed by another.
      const isOvertaken = !('preview' in answer) && answer.error.kind === 'killed';
      // A half-typed number leaves the rows where they are.
      const kept = answer.error?.kind === 'bad_request' ? last.preview : undefined;
      if (!outdated && !isOvertaken) setLast({ preview: kept, ...answer, of: request, at: revision });
    };
    const timer = setTimeout(() => void make(), pauseMs(last.preview?.total));
    return () => {
      outdated = true;
      clearTimeout(timer);
    };
  }, [request, revision, paused]);
  return {
    preview: last.preview,
    error: last.error,
    isAnswered: last.of === request && last.at === revision,
  };
}
