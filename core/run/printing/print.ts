import { UTF8, type Codec } from '../../encodings/codecs.js';
import { inputName } from '../../files/text-input.js';
import type { Replacer } from '../../functions/replace.js';
import { tokenizer, type Tokenizer } from '../../functions/tokens.js';
import type { Pattern } from '../../pcre/pattern.js';
import type { Scan } from '../../pcre/scan.js';
import { canBeReadTwice, type Inputs, type ScannedSubject } from '../inputs.js';
import type { Input, Plan } from '../plan.js';
import { refuseIfAmbiguous } from '../rewriting/ambiguous-encoding.js';
import { lineCounter } from './line-counter.js';
import { ResultPrinter } from './result-printer.js';

/** Listing matches in bulk needs a second compilation, which does not pay for a smaller subject. */
const WORTH_LISTING_BYTES = 65_536;

/** Prints what a plan asks for of each input. */
export class Printer {
  private readonly printer: ResultPrinter;
  private readonly tokenize: Tokenizer | undefined;
  /** Every match is printed with only a terminator after it, so the fast path `listMatches` can be used. */
  private readonly listsMatches: boolean;
  /** The replacement or separator has non-ASCII characters, whose bytes depend on the output's encoding. */
  private readonly addsBeyondAscii: boolean;

  constructor(
    private readonly plan: Plan,
    pattern: Pattern,
    private readonly replacer: Replacer | undefined,
    private readonly inputs: Inputs,
  ) {
    const { task, style } = plan;
    this.printer = new ResultPrinter(style, inputs.output);
    if ('format' in task) this.tokenize = tokenizer(task, pattern);
    const isPlain =
      !style.json &&
      style.format === undefined &&
      !style.namesFiles &&
      !style.numbersLines &&
      !style.keepsEncoding;
    this.addsBeyondAscii = /[^\0-\x7f]/.test(task.method === 'pcrereplace' ? task.replace : style.sep);
    this.listsMatches = task.method === 'pcrematch' && task.index < 1 && isPlain;
  }

  /** Prints the results for one input. Returns whether the pattern matched. */
  print(input: Input): boolean {
    const { replacer, inputs } = this;
    const { keepsEncoding, namesFiles } = this.plan.style;
    const decoding = keepsEncoding && canBeReadTwice(input) ? inputs.detectFileDecoding(input) : undefined;
    return inputs.read(input, { decoding }, ({ form, passages }) => {
      this.printer.startFile(inputName(input.name));
      if (replacer && keepsEncoding && !namesFiles) inputs.output.addBytes(form.bom);
      let matched = false;
      let printedIn: Codec | undefined;
      for (const passage of passages) {
        const { codec } = passage.decoding;
        if (keepsEncoding && this.addsBeyondAscii && matched && codec !== printedIn)
          throw new Error(
            `goes on in ${codec.name}, but the output has begun in ${printedIn?.name}; name its encoding with --encoding`,
          );
        printedIn = codec;
        if (replacer && keepsEncoding) refuseIfAmbiguous(passage, replacer, inputs);
        // UTF-8 input is always copied as bytes, so that invalid ones survive. Other encodings are kept only with
        // --keep-encoding.
        inputs.output.useEncodingOf(keepsEncoding || codec === UTF8 ? passage : undefined);
        for (const subject of inputs.subjectsOf(passage.text)) if (this.printSubject(subject)) matched = true;
        if (matched && this.plan.task.method === 'pcretest') break;
      }
      return matched;
    });
  }

  private printSubject({ scan, terminator }: ScannedSubject): boolean {
    const { printer, replacer, tokenize } = this;
    if (replacer) return printer.replacement(terminator, (sink) => replacer.replaceAll(scan, sink)) > 0;
    if (!tokenize) return scan.next();
    if (this.listsMatches && scan.length >= WORTH_LISTING_BYTES) return this.listMatches(scan);
    return printer.tokens(
      (visit) => tokenize(scan.rewind(), (start, end) => visit(scan.subject, start, end)),
      this.plan.style.numbersLines ? this.lineNumberIn(scan) : undefined,
    );
  }

  /** Returns a function that gives the line on which the scan's current match starts. */
  private lineNumberIn(scan: Scan): () => number {
    const { line } = this.inputs;
    if (line) return () => line.number;
    const lineAt = lineCounter(scan.subject);
    return () => lineAt(scan.start(0));
  }

  private listMatches(scan: Scan): boolean {
    const { output } = this.inputs;
    const terminator = this.plan.style.nulEnded ? '\0' : '\n';
    let matched = false;
    while (scan.next()) {
      matched = true;
      output.copy(scan.subject, scan.start(0), scan.end(0));
      output.write(terminator);
      const more = scan.skipListing(terminator);
      if (more) output.addBytes(more);
    }
    return matched;
  }
}
