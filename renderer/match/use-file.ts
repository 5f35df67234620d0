import { useEffect, useState } from 'preact/hooks';
import type { SubjectFile } from '../../protocol/bridge.js';
import { MIB } from '../../protocol/limits.js';
import { invoke } from '../bridge.js';
import { onScreen } from '../messages.js';

const MAX_BYTES = 64 * MIB;

export interface OpenedFile {
  /** Set while the subject is still the file's text. `encoding` is empty if the file could not be decoded. */
  current: { name: string; path: string; encoding: string } | undefined;
  open: (file: File | undefined) => Promise<void>;
  readAs: (encoding: string) => Promise<void>;
}

/** A file as the subject. Its bytes are kept, so that it can be read again in another encoding. */
export function useFile(
  subject: string,
  onRead: (text: string | undefined, message: string) => void,
): OpenedFile {
  const [opened, setOpened] = useState<SubjectFile & { text: string }>();
  useEffect(() => void invoke('file.kept').then((file) => file && setOpened({ ...file, text: subject })), []);

  const decode = async ({ name, path, bytes }: Omit<SubjectFile, 'encoding'>, wanted = ''): Promise<void> => {
    const source = { name, path, bytes };
    try {
      const { text, encoding, notice } = await invoke('file.decode', { ...source, encoding: wanted });
      setOpened({ ...source, encoding, text });
      onRead(text, notice ? `${name} ${notice}` : '');
    } catch (error) {
      setOpened({ ...source, encoding: '', text: subject });
      onRead(undefined, `${name} ${onScreen(error)}`);
    }
  };
  const open = async (file: File | undefined): Promise<void> => {
    if (!file) return;
    if (file.size > MAX_BYTES)
      return onRead(
        undefined,
        `${file.name} is over ${MAX_BYTES / MIB} MiB; the xypcre command takes larger files`,
      );
    const content = await file.arrayBuffer().catch(() => undefined);
    if (content)
      await decode({ name: file.name, path: window.xypcre.pathOf(file), bytes: new Uint8Array(content) });
    else onRead(undefined, `${file.name} is a folder, or cannot be read`);
  };
  return {
    current: opened?.text === subject ? opened : undefined,
    open,
    readAs: async (encoding) => opened && decode(opened, encoding),
  };
}
