import type { Passage } from '../../encodings/passage.js';
import type { Replacer, TextSink } from '../../functions/replace.js';
import { SearchStopped } from '../../pcre/scan.js';
import { ByteOutput } from '../byte-output.js';
import type { Inputs } from '../inputs.js';

/**
 * Writes a passage in its own encoding, with its matches replaced. Returns the number of replacements. `sink` may be a
 * wrapper around `output`.
 */
export function replaceInPassage(
  passage: Passage,
  replacer: Replacer,
  inputs: Inputs,
  output: ByteOutput,
  sink: TextSink = output,
): number {
  let count = 0;
  output.useEncodingOf(passage);
  for (const { scan, terminator = '' } of inputs.subjectsOf(passage.text, output)) {
    count += replacer.replaceAll(scan, sink);
    sink.write(terminator);
  }
  return count;
}

/**
 * If a passage's encoding is uncertain, throws unless the replacement gives the same bytes in every candidate encoding.
 */
export function refuseIfAmbiguous(passage: Passage, replacer: Replacer, inputs: Inputs): void {
  const { codec, otherCandidates } = passage.decoding;
  if (otherCandidates.length === 0) return;
  const replaced = (read: Passage): Buffer => {
    const chunks: Buffer[] = [];
    const output = new ByteOutput((bytes) => chunks.push(Buffer.from(bytes)));
    const { line } = inputs;
    replaceInPassage(read, replacer, inputs, output);
    output.flush();
    inputs.line = line;
    return Buffer.concat(chunks);
  };

  const own = replaced(passage);
  const differing = otherCandidates.find((candidate) => {
    try {
      return !replaced(passage.readAs(candidate)).equals(own);
    } catch (error) {
      if (error instanceof SearchStopped) throw error;
      return true;
    }
  });
  if (!differing) return;
  throw new Error(
    `may be ${codec.name} or ${differing.name}, and would come out differently in each; name its encoding with --encoding`,
  );
}
