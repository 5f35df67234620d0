import { isClosedPipe } from '../../core/files/system-errors.js';
import { sharedEnds, splitAtChange } from '../../core/rename/changed-part.js';
import type { Change } from '../../core/rename/plan.js';
import type { Flags } from '../flags.js';
import { isTerminal, print, printable } from '../output/terminal.js';

const [REMOVED, ADDED, PLAIN] = ['\x1b[31;4m', '\x1b[32;4m', '\x1b[m'];

export function printPreview(changes: Change[], { json }: Flags): void {
  const describe = json ? asJson : isTerminal(1) && !process.env.NO_COLOR ? inColour : asText;
  try {
    print(changes.map((change) => `${describe(change)}\n`).join(''));
  } catch (error) {
    // A reader that has seen enough, as `head` has, changes neither what is done nor the exit status.
    if (!isClosedPipe(error)) throw error;
  }
}

function asJson({ item: { prefix, name }, to, problem }: Change): string {
  return JSON.stringify({ from: prefix + name, to: prefix + to, problem });
}

function asText({ item: { prefix, name }, to, problem }: Change): string {
  return printable(`${prefix}${name} -> ${to}${problem ? `  (problem: ${problem})` : ''}`);
}

function inColour({ item: { prefix, name }, to, problem }: Change): string {
  const ends = sharedEnds(name, to);
  const marked = (whole: string, colour: string): string => {
    const [head, changed, tail] = splitAtChange(whole, ends).map(printable);
    return `${head}${colour}${changed}${PLAIN}${tail}`;
  };
  return `${printable(prefix)}${marked(name, REMOVED)} -> ${marked(to, ADDED)}${problem ? `  (problem: ${printable(problem)})` : ''}`;
}
