import { isatty } from 'node:tty';
import type { Codec } from '../../core/files/codecs.js';
import type { FileForm } from '../../core/files/file-form.js';
import { InputFile, inputName, STANDARD_INPUT, type InputOptions } from '../../core/files/input-file.js';
import { splitRecords } from '../../core/files/records.js';
import { Replacer } from '../../core/functions/replace.js';
import { tokenizer } from '../../core/functions/tokens.js';
import type { Text } from '../../core/pcre/binding.js';
import type { Pattern } from '../../core/pcre/pattern.js';
import { Scan } from '../../core/pcre/scan.js';
import { XypcreError } from '../../protocol/errors.js';
import { EXIT } from '../commands.js';
import { diffOf, type Edit } from '../output/diff.js';
import type { Plan } from './file-messages.js';
import { Utf8Output } from '../output/sinks.js';
import { OutputError, type Reporter } from './reporter.js';
import { ResultPrinter } from '../output/result-printer.js';
import { rewriteFile, settleForm } from './rewrite.js';
import { isClosedPipe, plainMessage } from '../output/terminal.js';

/** A whole input, or one of its lines together with the terminator that it had. */
interface Subject {
  text: Text;
  terminator?: string;
}

const REPORT_EVERY_LINES = 16_384;

/** Takes a command through its inputs, one after another. One that fails does not stop the rest. */
export class FileRun {
  private readonly output = new Utf8Output((bytes) => this.reporter.print(bytes));
  private readonly printer: ResultPrinter;
  private readonly printResult: (scan: Scan, subject: Subject) => boolean;
  private readonly replacer: Replacer | undefined;
  private line = 0;

  constructor(
    private readonly plan: Plan,
    private readonly pattern: Pattern,
    private readonly codec: Codec | undefined,
    private readonly reporter: Reporter,
  ) {
    const printer = (this.printer = new ResultPrinter(plan.style, this.output));
    if (plan.task.method === 'pcrereplace') {
      const replacer = (this.replacer = new Replacer(plan.task, pattern));
      this.printResult = (scan, { terminator }) =>
        printer.replacement(terminator, (sink) => replacer.replaceAll(scan, sink));
    } else {
      const tokenize = tokenizer(plan.task, pattern);
      this.printResult = (scan) =>
        printer.tokens((visit) => tokenize(scan.rewind(), (start, end) => visit(scan.subject, start, end)));
    }
  }

  /** Returns the exit status. */
  run(): number {
    const { string } = this.plan.flags;
    let matched = string !== undefined && this.runString(string);
    let failed = false;
    for (const [file, path] of this.plan.files.entries()) {
      this.reporter.place = { file };
      this.line = 0;
      try {
        if (this.runFile(path)) matched = true;
      } catch (error) {
        if (error instanceof OutputError || isClosedPipe(error)) throw error;
        const where = error instanceof XypcreError && this.line > 0 ? `line ${this.line}: ` : '';
        this.notice(path, where + plainMessage(error));
        failed = true;
      }
    }
    this.output.flush();
    return failed ? EXIT.error : matched ? EXIT.success : EXIT.nothing;
  }

  private runString(string: string): boolean {
    this.reporter.working(string.length);
    if (this.plan.flags.diff) return this.printDiff('string', string, '');
    return this.printAll(this.plan.flags.lines ? this.lines([string]) : [{ text: string }]);
  }

  private runFile(path: string): boolean {
    const { write, diff } = this.plan.flags;
    this.printer.startFile(inputName(path));
    if (!write && !diff) return this.read(path, (input) => this.printAll(this.subjects(input)));
    if (path === STANDARD_INPUT)
      return this.read(path, (input) => this.printDiff(path, input.whole().toString(), ''));

    const form = settleForm(path, this.inputOptions(path));
    const mark = form.bom.length > 0 ? '\ufeff' : '';
    const reread = <Result>(use: (input: InputFile) => Result): Result => this.read(path, use, form);
    if (diff) return reread((input) => this.printDiff(path, input.whole().toString(), mark));
    if (!reread((input) => this.hasMatch(input))) return false;

    reread((input) => {
      const onTemporary = (temporary: string): void =>
        this.reporter.send({ type: 'temporary', path: temporary });
      rewriteFile(
        path,
        input.stats,
        form,
        { onTemporary, onWrite: () => this.reporter.working() },
        (sink) => {
          for (const { text, terminator = '' } of this.subjects(input)) {
            this.replacer?.replaceAll(this.scan(text), sink);
            sink.write(terminator);
          }
        },
      );
    });
    return true;
  }

  private hasMatch(input: InputFile): boolean {
    for (const { text } of this.subjects(input)) if (this.scan(text).next()) return true;
    return false;
  }

  private printAll(subjects: Iterable<Subject>): boolean {
    let matched = false;
    for (const subject of subjects) if (this.printResult(this.scan(subject.text), subject)) matched = true;
    return matched;
  }

  private printDiff(path: string, text: string, mark: string): boolean {
    const edits: Edit[] = [];
    let offset = mark.length;
    for (const subject of this.plan.flags.lines ? this.lines([text]) : [{ text, terminator: '' }]) {
      for (const scan = this.scan(subject.text); scan.next();) {
        edits.push({
          start: offset + scan.start(0),
          end: offset + scan.end(0),
          text: this.replacer?.expansion(scan) ?? '',
        });
      }
      offset += subject.text.length + (subject.terminator?.length ?? 0);
    }
    for (const line of diffOf(path, mark + text, edits)) this.output.write(line);
    return edits.length > 0;
  }

  private scan(text: Text): Scan {
    const scan = new Scan(this.pattern, text);
    if (!this.plan.flags.lines) this.reporter.place.scan = scan;
    return scan;
  }

  private subjects(input: InputFile): Iterable<Subject> {
    return this.plan.flags.lines ? this.lines(input.pieces()) : [{ text: input.whole() }];
  }

  private *lines(pieces: Iterable<string>): Generator<Subject> {
    this.line = 0;
    for (const record of splitRecords(pieces, this.plan.style.nulEnded)) {
      if (++this.line % REPORT_EVERY_LINES === 0) this.reporter.working();
      yield record;
    }
  }

  private read<Result>(path: string, use: (input: InputFile) => Result, form?: FileForm): Result {
    return InputFile.use(path, { ...this.inputOptions(path), form }, (input) => {
      this.reporter.place = { file: this.reporter.place.file, input };
      if (input.stats.isFile()) this.reporter.working();
      return use(input);
    });
  }

  private inputOptions(path: string): InputOptions {
    return {
      codec: this.codec,
      allowNul: this.plan.flags.lines && this.plan.style.nulEnded,
      onNotice: (notice) => this.notice(path, notice),
      waitFor: (read) => {
        // What has been found must not be held back while no more input comes.
        this.output.flush();
        return this.reporter.waitFor(path === STANDARD_INPUT && isatty(0), read);
      },
    };
  }

  private notice(path: string, message: string): void {
    this.output.flush();
    this.reporter.send({ type: 'notice', message: `${inputName(path)}: ${message}` });
  }
}
