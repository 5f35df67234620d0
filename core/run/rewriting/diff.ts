import { MIB } from '../../../protocol/limits.js';
import { UTF8 } from '../../encodings/codecs.js';
import { Passage } from '../../encodings/passage.js';
import { STANDARD_INPUT } from '../../files/byte-source.js';
import type { Replacer } from '../../functions/replace.js';
import { printable } from '../../text/printable.js';
import { ByteOutput } from '../byte-output.js';
import { canBeReadTwice, type Inputs } from '../inputs.js';
import type { Input } from '../plan.js';
import { refuseIfAmbiguous } from './ambiguous-encoding.js';
import { diffOf, type Edit } from './unified-diff.js';

/**
 * `patch` compares bytes, so the diff is built from bytes. They are held in Latin-1 strings, one character for each.
 */
const BYTES = 'latin1';

/** A diff is made in a string, and Node's strings end at 512 MiB. */
const MAX_BYTES = 511 * MIB;

/** Prints what `--write` would change in an input, and says whether the pattern matched. */
export function printDiff(input: Input, replacer: Replacer, inputs: Inputs): boolean {
  // A diff reads the input whole. With --lines it must still use the encoding that a streamed --write would choose.
  const decoding = canBeReadTwice(input) ? inputs.detectFileDecoding(input) : undefined;
  return inputs.read(input, { records: undefined, decoding }, ({ form, passages: [passage] }) => {
    if (!passage) return false;
    if (passage.bytes.length > MAX_BYTES)
      throw new Error(
        `is over ${MAX_BYTES / MIB} MiB, which is the limit for --diff; --write can rewrite it`,
      );
    const { keepsEncoding, toTerminal } = inputs.plan.style;
    const { codec, otherCandidates } = passage.decoding;
    // Use the file's own bytes where possible. But `patch` cannot read UTF-16, and a terminal shows only UTF-8.
    const inOwnBytes = codec.encode('\n').length === 1 && (keepsEncoding || !toTerminal);
    const [bytes, shownIn] = inOwnBytes
      ? [passage.bytes, codec]
      : [UTF8.encode(passage.text.toString()), UTF8];
    const shown = new Passage(
      bytes,
      { codec: shownIn, otherCandidates: inOwnBytes ? otherCandidates : [] },
      true,
    );
    const hasMark = form.bom.length > 0 && input.name !== STANDARD_INPUT;
    const mark = hasMark ? shownIn.bom.toString(BYTES) : '';
    const edits = editsIn(shown, mark.length, replacer, inputs);
    if (edits.length > 0) refuseIfAmbiguous(shown, replacer, inputs);

    const name = Buffer.from(toTerminal ? printable(input.name) : input.name).toString(BYTES);
    for (const lines of diffOf(name, mark + bytes.toString(BYTES), edits)) {
      const piece = Buffer.from(lines, BYTES);
      inputs.output.addBytes(keepsEncoding && !inOwnBytes ? codec.encode(piece.toString()) : piece);
    }
    return edits.length > 0;
  });
}

/** Each replacement as an edit with byte offsets. `firstByte` is added to them, to allow for a byte order mark. */
function editsIn(passage: Passage, firstByte: number, replacer: Replacer, inputs: Inputs): Edit[] {
  let text = '';
  const output = new ByteOutput((bytes) => (text += bytes.toString(BYTES)));
  output.useEncodingOf(passage);
  const byteAt = (offset: number): number => firstByte + passage.byteAt(output.offset + offset);

  const edits: Edit[] = [];
  for (const { scan } of inputs.subjectsOf(passage.text, output)) {
    for (let count = 0; count < replacer.max && scan.next(); count++) {
      text = '';
      replacer.expand(scan, output);
      text += output.takeAs(BYTES);
      edits.push({ start: byteAt(scan.start(0)), end: byteAt(scan.end(0)), text });
    }
  }
  return edits;
}
