import { UTF8 } from '../../encodings/codecs.js';
import { STANDARD_INPUT } from '../../files/byte-source.js';
import type { Replacer } from '../../functions/replace.js';
import type { Inputs } from '../inputs.js';
import type { Input } from '../plan.js';
import { diffOf, type Edit } from './unified-diff.js';

/** Prints what `--write` would change in an input, and says whether the pattern matched. */
export function printDiff(input: Input, replacer: Replacer, inputs: Inputs): boolean {
  return inputs.read(input, { records: undefined }, ({ form, passages: [passage] }) => {
    if (!passage) return false;
    // `patch` must find the byte-order mark at the start of the first line.
    const mark = form.bom.length > 0 && input.name !== STANDARD_INPUT ? '\ufeff' : '';
    const text = passage.text.toString();
    const edits = editsIn(text, mark.length, replacer, inputs);
    const { output, plan } = inputs;
    output.keepTo(plan.style.keepsEncoding || passage.reading.codec === UTF8 ? passage : undefined);
    for (const line of diffOf(input.name, mark + text, edits)) output.write(line);
    return edits.length > 0;
  });
}

function editsIn(text: string, shift: number, replacer: Replacer, inputs: Inputs): Edit[] {
  const edits: Edit[] = [];
  for (const { scan } of inputs.subjectsOf(text)) {
    const base = shift + inputs.output.offset;
    for (let count = 0; count < replacer.max && scan.next(); count++)
      edits.push({ start: base + scan.start(0), end: base + scan.end(0), text: replacer.expansion(scan) });
  }
  return edits;
}
