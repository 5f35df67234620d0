import { inputName, type TextInput } from '../../files/text-input.js';
import type { Inputs } from '../inputs.js';
import type { Input } from '../plan.js';
import { ResultPrinter } from './result-printer.js';

/**
 * Prints an input's number of matches for `--count`, or its name for `--files-with-matches`. Returns whether the pattern
 * matched. At most `max` matches count in each subject.
 */
export function summarize(input: Input, inputs: Inputs, max = Infinity): boolean {
  const { action, style } = inputs.plan;

  function countMatches({ passages }: TextInput): number {
    let total = 0;
    for (const { text } of passages) {
      for (const { scan } of inputs.subjectsOf(text)) {
        for (let count = 0; count < max && scan.next(); count++) {
          total++;
          if (action === 'name') return total;
        }
      }
    }
    return total;
  }

  const total = inputs.read(input, {}, countMatches);
  const printer = new ResultPrinter(style, inputs.output);
  printer.startFile(inputName(input.name));
  if (action === 'name' && total > 0) printer.name(inputName(input.name));
  if (action === 'count' && (total > 0 || !style.namesFiles)) printer.count(total);
  return total > 0;
}
