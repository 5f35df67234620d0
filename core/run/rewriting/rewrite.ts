import { LineEndWatch } from '../../encodings/line-ends.js';
import { stampOf } from '../../files/file-stamp.js';
import type { TextInput } from '../../files/text-input.js';
import type { Replacer } from '../../functions/replace.js';
import type { Inputs } from '../inputs.js';
import type { Input, Plan, Report } from '../plan.js';
import { refuseIfAmbiguous, replaceInPassage } from './ambiguous-encoding.js';

/** Reports a file's new content for `--write`. Returns false, and reports nothing, if the pattern does not match. */
export function rewrite(input: Input, replacer: Replacer, inputs: Inputs): boolean {
  const stamp = input.preloaded?.stamp ?? stampOf(input.name);
  const write = (text: TextInput): Report => {
    inputs.report({ type: 'rewrite', name: input.name, stamp });
    return writeContent(text, replacer, inputs);
  };

  let ending: Report | false;
  if (inputs.options.records) {
    // With --lines the file is not held in memory, so it is read three times: for its encoding, for a first match, and
    // to rewrite it.
    const decoding = inputs.detectFileDecoding(input);
    const matched = inputs.read(input, { decoding }, (text) => hasMatch(text, inputs));
    ending = matched && inputs.read(input, { decoding }, write);
  } else {
    ending = inputs.read(input, {}, (text) => hasMatch(text, inputs) && write(text));
  }
  // Report the end only after the file has been closed, because Windows cannot replace an open file.
  if (ending) inputs.report(ending);
  return ending !== false;
}

function hasMatch({ passages }: TextInput, inputs: Inputs): boolean {
  for (const { text } of passages)
    for (const { scan } of inputs.subjectsOf(text)) if (scan.next()) return true;
  return false;
}

function writeContent({ form, passages }: TextInput, replacer: Replacer, inputs: Inputs): Report {
  const { output } = inputs;
  const lineEnds = new LineEndWatch(output);
  let replacements = 0;
  output.addBytes(form.bom);
  for (const passage of passages) {
    refuseIfAmbiguous(passage, replacer, inputs);
    replacements += replaceInPassage(passage, replacer, inputs, output, lineEnds);
    lineEnds.compareWith(passage.text);
  }
  output.flush();
  const { change } = lineEnds;
  const isConversion = change?.to.length === 1 && namesLineEnds(inputs.plan.task);
  return { type: 'rewritten', replacements, lineEnds: isConversion ? undefined : change };
}

/** Whether the call is meant to convert line ends: it mentions CR, or its pattern is just `\R`. */
function namesLineEnds(task: Plan['task']): boolean {
  const both = task.pattern + ('replace' in task ? task.replace : '');
  return /\r|\\(?:r|x0d|x\{0*d\})/i.test(both.replaceAll('\\R', '')) || task.pattern === '\\R';
}
