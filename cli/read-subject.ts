import { codecNamed } from '../core/encodings/legacy-codecs.js';
import { decodeFile } from '../core/encodings/passage.js';
import { FileSource } from '../core/files/byte-source.js';
import { plainMessage } from '../core/files/system-errors.js';
import { inputName, decodingNotice } from '../core/files/text-input.js';
import { notify } from './output/terminal.js';

/** Passes all bytes of a file, or of standard input, to `use`. An error names the input. */
export function withBytesOf<Result>(path: string, use: (bytes: Buffer) => Result): Result {
  let source: FileSource | undefined;
  try {
    source = new FileSource(path);
    return use(source.readAll());
  } catch (error) {
    throw new Error(`${inputName(path)}: ${plainMessage(error)}`, { cause: error });
  } finally {
    source?.close();
  }
}

export function readSubject(path: string, encoding: string | undefined): string {
  const codec = codecNamed(encoding);
  const { text, notice } = withBytesOf(path, (bytes) => decodeFile(bytes, { codec }));
  if (notice) notify(decodingNotice(path, notice));
  return text;
}
