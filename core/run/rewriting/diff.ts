import { UTF8 } from '../../encodings/codecs.js';
import { Passage } from '../../encodings/passage.js';
import { STANDARD_INPUT } from '../../files/byte-source.js';
import type { Replacer } from '../../functions/replace.js';
import { ByteOutput } from '../byte-output.js';
import type { Inputs } from '../inputs.js';
import type { Input } from '../plan.js';
import { checkRivals } from './rivals.js';
import { diffOf, type Edit } from './unified-diff.js';

/** `patch` compares bytes, so a diff is made of bytes. They are held as Latin-1, in which each is one character. */
const BYTES = 'latin1';

/** Prints what `--write` would change in an input, and says whether the pattern matched. */
export function printDiff(input: Input, replacer: Replacer, inputs: Inputs): boolean {
  return inputs.read(input, { records: undefined }, ({ form, passages: [passage] }) => {
    if (!passage) return false;
    const { keepsEncoding, toTerminal } = inputs.plan.style;
    const { codec } = passage.reading;
    // `patch` cannot read an encoding such as UTF-16, and a terminal reads only UTF-8.
    const inOwnBytes = codec.encode('\n').length === 1 && (keepsEncoding || !toTerminal);
    const shown = inOwnBytes
      ? passage.readAs(codec)
      : new Passage(UTF8.encode(passage.text.toString()), { codec: UTF8, rivals: [] }, true);
    const hasMark = form.bom.length > 0 && input.name !== STANDARD_INPUT;
    const mark = hasMark ? shown.reading.codec.bom.toString(BYTES) : '';
    const edits = editsIn(shown, mark.length, replacer, inputs);
    if (inOwnBytes && edits.length > 0) checkRivals(passage, replacer, inputs);

    const name = Buffer.from(input.name).toString(BYTES);
    for (const line of diffOf(name, mark + shown.bytes.toString(BYTES), edits)) {
      const bytes = Buffer.from(line, BYTES);
      inputs.output.addBytes(keepsEncoding && !inOwnBytes ? codec.encode(bytes.toString()) : bytes);
    }
    return edits.length > 0;
  });
}

/** The passage's bytes start at `firstByte`. */
function editsIn(passage: Passage, firstByte: number, replacer: Replacer, inputs: Inputs): Edit[] {
  let text = '';
  const output = new ByteOutput((bytes) => (text += bytes.toString(BYTES)));
  output.keepTo(passage);
  let [unit, byte] = [0, firstByte];
  const moveTo = (offset: number): number => {
    byte += passage.bytesOf(unit, output.offset + offset).length;
    unit = output.offset + offset;
    return byte;
  };

  const edits: Edit[] = [];
  for (const { scan } of inputs.subjectsOf(passage.text, output)) {
    for (let count = 0; count < replacer.max && scan.next(); count++) {
      text = '';
      replacer.expand(scan, output);
      output.flush();
      edits.push({ start: moveTo(scan.start(0)), end: moveTo(scan.end(0)), text });
    }
  }
  return edits;
}
