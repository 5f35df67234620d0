import { UTF8 } from '../../core/encodings/codecs.js';
import type { FileForm } from '../../core/encodings/file-form.js';
import type { Passage } from '../../core/encodings/passage.js';
import type { Replacer } from '../../core/functions/replace.js';
import { tokenizer, type Tokenizer } from '../../core/functions/tokens.js';
import type { Pattern } from '../../core/pcre/pattern.js';
import type { Scan } from '../../core/pcre/scan.js';
import type { ByteOutput } from '../output/byte-output.js';
import { diffOf, type Edit } from '../output/diff.js';
import { ResultPrinter } from '../output/result-printer.js';
import type { Inputs, Subject } from './inputs.js';
import type { Plan } from './plan.js';
import { checkRivals } from './rivals.js';

/** Below this, a second compilation for listing matches in bulk would cost more than it saves. */
const WORTH_LISTING_BYTES = 65_536;

/** Prints what a plan asks for of each passage. Each method says whether the pattern matched. */
export class PassagePrinter {
  private readonly printer: ResultPrinter;
  private readonly tokenize: Tokenizer | undefined;
  /** Every match is printed as it is, with nothing but a terminator. */
  private readonly listsMatches: boolean;

  constructor(
    private readonly plan: Plan,
    pattern: Pattern,
    private readonly replacer: Replacer | undefined,
    private readonly inputs: Inputs,
    private readonly output: ByteOutput,
  ) {
    const { task, style, flags } = plan;
    this.printer = new ResultPrinter(style, output);
    if ('format' in task) this.tokenize = tokenizer(task, pattern);
    const isPlain = !style.json && style.format === undefined && !style.namesFiles && !flags['keep-encoding'];
    this.listsMatches = task.method === 'pcrematch' && task.index < 1 && isPlain;
  }

  startFile(name: string, { bom }: FileForm): void {
    this.printer.startFile(name);
    const { flags, style } = this.plan;
    if (flags['keep-encoding'] && this.replacer && !flags.diff && !style.namesFiles)
      this.output.addBytes(bom);
  }

  print(passage: Passage): boolean {
    const { replacer, inputs, output } = this;
    if (replacer && this.plan.flags['keep-encoding']) checkRivals(passage, replacer, inputs);
    this.encodeFor(passage);
    let matched = false;
    for (const subject of inputs.subjectsOf(passage)) {
      output.offset = subject.offset;
      if (this.printSubject(subject)) matched = true;
    }
    return matched;
  }

  /** `mark` is the byte-order mark, which `patch` must find at the start of the first line. */
  printDiff(path: string, passage: Passage, mark: string): boolean {
    const text = passage.text.toString();
    const edits: Edit[] = [];
    for (const { scan, offset } of this.inputs.subjectsOf({ text })) {
      for (let count = 0; this.replacer && count < this.replacer.max && scan.next(); count++) {
        const base = mark.length + offset;
        edits.push({
          start: base + scan.start(0),
          end: base + scan.end(0),
          text: this.replacer.expansion(scan),
        });
      }
    }
    this.encodeFor(passage);
    for (const line of diffOf(path, mark + text, edits)) this.output.write(line);
    return edits.length > 0;
  }

  /** Stray bytes in UTF-8 always come back as they were. Any other encoding is kept only on request. */
  private encodeFor(passage: Passage): void {
    this.output.keepTo(
      this.plan.flags['keep-encoding'] || passage.reading.codec === UTF8 ? passage : undefined,
    );
  }

  private printSubject({ scan, terminator }: Subject): boolean {
    const { printer, replacer, tokenize } = this;
    if (replacer) return printer.replacement(terminator, (sink) => replacer.replaceAll(scan, sink)) > 0;
    if (!tokenize) return scan.next();
    if (this.listsMatches && scan.length >= WORTH_LISTING_BYTES) return this.listMatches(scan);
    return printer.tokens((visit) =>
      tokenize(scan.rewind(), (start, end) => visit(scan.subject, start, end)),
    );
  }

  private listMatches(scan: Scan): boolean {
    const { output } = this;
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
