import { realpathSync, statSync, type Stats } from 'node:fs';
import { AtomicFile } from '../../core/files/atomic-file.js';
import { UTF8, WINDOWS_1252, type Codec } from '../../core/files/codecs.js';
import { FALLBACK_NOTICE, type FileForm } from '../../core/files/file-form.js';
import { InputFile, type InputOptions } from '../../core/files/input-file.js';
import type { TextSink } from '../../core/functions/replace.js';
import { EncodedOutput, Utf8Output } from '../output/sinks.js';

/** The form in which a file can be read and written back with every byte as it was. */
export function settleForm(path: string, options: InputOptions): FileForm {
  const stats = statSync(path);
  if (!stats.isFile() && !stats.isDirectory()) throw new Error('is not a regular file');
  return InputFile.use(path, options, (input) => {
    const { form, chunks } = input.stream();
    try {
      checkRoundTrip(chunks, form.codec);
      return { ...form, guessed: false };
    } catch (error) {
      if (!form.guessed || (error as NodeJS.ErrnoException).errno) throw error;
      options.onNotice(FALLBACK_NOTICE);
      return { ...form, codec: WINDOWS_1252, guessed: false };
    }
  });
}

/** Some encodings, such as Shift JIS, have two codes for one character. */
function checkRoundTrip(chunks: Iterable<Buffer>, codec: Codec): void {
  const decoder = codec.decoder();
  let unconfirmed = Buffer.alloc(0);
  const comesBack = (text: string, chunk: Buffer): boolean => {
    const [read, written] = [Buffer.concat([unconfirmed, chunk]), codec.encode(text)];
    unconfirmed = read.subarray(written.length);
    return written.equals(read.subarray(0, written.length));
  };
  const lossy = new Error(`has bytes that would not be written back the same in ${codec.name}`);
  for (const chunk of chunks) if (!comesBack(decoder.write(chunk), chunk)) throw lossy;
  if (!comesBack(decoder.end(), Buffer.alloc(0)) || unconfirmed.length > 0) throw lossy;
}

export interface RewriteListener {
  onTemporary(path: string): void;
  onWrite(): void;
}

/** Puts what `produce` writes in the place of a file, or of the file that it links to. On any failure it stays. */
export function rewriteFile(
  path: string,
  original: Stats,
  { codec, bom }: FileForm,
  listener: RewriteListener,
  produce: (sink: TextSink) => void,
): void {
  const target = realpathSync(path);
  const file = new AtomicFile(target, (temporary) => listener.onTemporary(temporary));
  try {
    const emit = (bytes: Buffer): void => {
      file.write(bytes);
      listener.onWrite();
    };
    const output = codec === UTF8 ? new Utf8Output(emit) : new EncodedOutput(codec, emit);
    file.write(bom);
    produce(output);
    output.flush();

    const now = statSync(target);
    if (now.mtimeMs !== original.mtimeMs || now.size !== original.size || now.ino !== original.ino) {
      throw new Error('was changed by another program meanwhile, and has been left as it is');
    }
    file.commit(original);
  } finally {
    file.discard();
  }
}
