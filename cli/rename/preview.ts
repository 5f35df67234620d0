import { isClosedPipe } from '../../core/files/system-errors.js';
import type { NameChange } from '../../core/rename/planning/plan.js';
import { differences, type DiffPiece } from '../../core/text/differences.js';
import { printable } from '../../core/text/printable.js';
import type { Flags } from '../flags.js';
import { isTerminal, notify, print } from '../output/terminal.js';

const [REMOVED, ADDED, PLAIN] = ['\x1b[31;4m', '\x1b[32;4m', '\x1b[m'];

export function printPreview(changes: NameChange[], { json }: Flags): void {
  const describe = json ? asJson : isTerminal(1) ? forTerminal : forProgram;
  try {
    print(changes.map((change) => `${describe(change)}\n`).join(''));
  } catch (error) {
    // If the reader has closed the pipe, as `head` does, go on as usual and keep the exit status.
    if (!isClosedPipe(error)) throw error;
  }
  if (describe !== forProgram) return;
  for (const { item, problem, warning } of changes)
    if (warning && !problem) notify(`${item.prefix}${item.name}: warning: ${warning}`);
}

function asJson({ item: { prefix, name }, to, problem, warning }: NameChange): string {
  return JSON.stringify({ from: prefix + name, to: prefix + to, problem, warning });
}

/**
 * A script reads the new name up to the end of the line, so the warning is left out here, and printed on standard
 * error.
 */
function forProgram(change: NameChange): string {
  return asText({ ...change, warning: undefined });
}

function forTerminal(change: NameChange): string {
  return process.env.NO_COLOR ? asText(change) : inColour(change);
}

function asText(change: NameChange): string {
  return printable(`${change.item.prefix}${change.item.name} -> ${change.to}${noteOn(change)}`);
}

function inColour(change: NameChange): string {
  const stretches = differences(change.item.name, change.to);
  const marked = (side: keyof DiffPiece, colour: string): string =>
    stretches
      .map((stretch) =>
        stretch.from === stretch.to || stretch[side] === ''
          ? printable(stretch[side])
          : colour + printable(stretch[side]) + PLAIN,
      )
      .join('');
  return `${printable(change.item.prefix)}${marked('from', REMOVED)} -> ${marked('to', ADDED)}${printable(noteOn(change))}`;
}

function noteOn({ problem, warning }: NameChange): string {
  return problem ? `  (problem: ${problem})` : warning ? `  (warning: ${warning})` : '';
}
