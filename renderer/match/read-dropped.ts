import { messageOf } from '../../protocol/errors.js';
import { MIB } from '../../protocol/limits.js';
import { invoke } from '../bridge.js';

const MAX_BYTES = 64 * MIB;

/** A file's text, if it has one, and what there is to say about it. */
export async function readDropped(file: File): Promise<{ text?: string; message: string }> {
  try {
    if (file.size > MAX_BYTES)
      throw new Error(`is over ${MAX_BYTES / MIB} MiB; the xypcre command takes larger files`);
    const bytes = await file.arrayBuffer().catch(() => {
      throw new Error('is a folder, or cannot be read');
    });
    const { text, notice } = await invoke('file.decode', new Uint8Array(bytes));
    return { text, message: notice ? `${file.name} ${notice}` : '' };
  } catch (error) {
    return { message: `${file.name} ${messageOf(error)}` };
  }
}
