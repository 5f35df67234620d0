import { useEffect, useState } from 'preact/hooks';
import type { RenamePreview, RenameRequest } from '../../protocol/bridge.js';
import { XypcreError } from '../../protocol/errors.js';
import { invoke } from '../bridge.js';

const PAUSE_MS = 60;

export interface Previewed {
  /** The last preview that was made. It stays up while the next is being made, or has failed. */
  preview?: RenamePreview;
  error?: XypcreError;
  /** Whether the preview or the error is that of the present request. */
  isAnswered: boolean;
}

export function usePreview(request: RenameRequest): Previewed {
  const [last, setLast] = useState<{ preview?: RenamePreview; error?: XypcreError; of?: RenameRequest }>({});
  useEffect(() => {
    let outdated = false;
    const ask = (asked: RenameRequest): Promise<RenamePreview> =>
      invoke('rename.preview', asked).then((json) => JSON.parse(json) as RenamePreview);
    const make = async (): Promise<void> => {
      try {
        const preview = await ask(request);
        if (!outdated) setLast({ preview, of: request });
      } catch (error) {
        // The files are still listed, as they are.
        const preview = outdated ? undefined : await ask({ ...request, pattern: '' }).catch(() => undefined);
        if (!outdated) setLast({ preview, error: XypcreError.from(error), of: request });
      }
    };
    const timer = setTimeout(() => void make(), PAUSE_MS);
    return () => {
      outdated = true;
      clearTimeout(timer);
    };
  }, [request]);
  return { preview: last.preview, error: last.error, isAnswered: last.of === request };
}
