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
    const [bytes, shownIn] = inOwnBytes
      ? [passage.bytes, codec]
      : [UTF8.encode(passage.text.toString()), UTF8];
    const shown = new Passage(bytes, { codec: shownIn, rivals: [] }, true);
    const hasMark = form.bom.length > 0 && input.name !== STANDARD_INPUT;
    const mark = hasMark ? shownIn.bom.toString(BYTES) : '';
    const edits = editsIn(shown, mark.length, replacer, inputs);
    if (inOwnBytes && edits.length > 0) checkRivals(passage, replacer, inputs);

    const name = Buffer.from(input.name).toString(BYTES);
    const diff = Buffer.from([...diffOf(name, mark + bytes.toString(BYTES), edits)].join(''), BYTES);
    inputs.output.addBytes(keepsEncoding && !inOwnBytes ? codec.encode(diff.toString()) : diff);
    return edits.length > 0;
  });
}

/** The passage's bytes start at `firstByte`. */
function editsIn(passage: Passage, firstByte: number, replacer: Replacer, inputs: Inputs): Edit[] {
  let text = '';
  const output = new ByteOutput((bytes) => (text += bytes.toString(BYTES)));
  output.keepTo(passage);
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
