import { UTF8 } from '../../core/encodings/codecs.js';
import { Passage } from '../../core/encodings/passage.js';
import type { Reading } from '../../core/encodings/reading.js';
import type { ByteSource, WaitFor } from '../../core/files/byte-source.js';
import { plainMessage } from '../../core/files/system-errors.js';
import { inputName, readText } from '../../core/files/text-input.js';
import { Replacer } from '../../core/functions/replace.js';
import type { Pattern } from '../../core/pcre/pattern.js';
import { SearchStopped } from '../../core/pcre/scan.js';
import { XypcreError } from '../../protocol/errors.js';
import { ByteOutput } from '../output/byte-output.js';
import { readingNotice } from '../read-subject.js';
import { Inputs } from './inputs.js';
import type { Plan, Reporter } from './plan.js';
import { PassagePrinter } from './print-passage.js';
import { distinctFiles, Rewriter } from './rewriter.js';
import { Sampler } from './samples.js';

/** Takes a plan through its inputs, one after another. One that fails does not stop the rest. */
export class FileRun {
  private readonly inputs: Inputs;
  private readonly output: ByteOutput;
  private readonly printer: PassagePrinter;
  private readonly rewriter: Rewriter | undefined;
  private readonly sampler = new Sampler();
  private matched = false;
  private noticesGiven = new Set<string>();

  constructor(
    private readonly plan: Plan,
    pattern: Pattern,
    private readonly report: Reporter,
    openStandardInput: (waitFor: WaitFor) => ByteSource,
  ) {
    const { task, flags } = plan;
    this.inputs = new Inputs(plan, pattern, report, openStandardInput);
    this.output = new ByteOutput((bytes) => {
      report({ type: 'output' }, bytes);
      this.inputs.reportProgress();
    });
    // What has been found must not be held back while no more input comes.
    this.inputs.beforeWaiting = () => this.output.flush();
    const replacer = task.method === 'pcrereplace' ? new Replacer(task, pattern) : undefined;
    this.printer = new PassagePrinter(plan, pattern, replacer, this.inputs, this.output);
    if (replacer && flags.write && !flags.diff) this.rewriter = new Rewriter(replacer, this.inputs, report);
  }

  run(): void {
    const { files, firstFile, flags, task } = this.plan;
    if (flags.string !== undefined) return this.runString(flags.string);
    const wanted = flags.write || flags.diff ? distinctFiles(files) : undefined;
    for (const [index, path] of files.entries()) {
      if (index < firstFile || wanted?.has(index) === false) continue;
      if (task.method === 'pcretest' && this.matched) return;
      this.inputs.file = index;
      this.noticesGiven = new Set();
      try {
        this.runFile(path);
        this.output.flush();
      } catch (error) {
        if (error instanceof SearchStopped) throw error;
        this.reportFailure(path, error);
      }
    }
  }

  private runString(string: string): void {
    const passage = new Passage(Buffer.from(string), { codec: UTF8, rivals: [] }, true);
    this.inputs.reportProgress();
    this.note(
      passage,
      this.plan.flags.diff ? this.printer.printDiff('string', passage, '') : this.printer.print(passage),
    );
    this.output.flush();
  }

  private runFile(path: string): void {
    const onReading = (reading: Reading): void => this.noticeReading(path, reading);
    if (this.rewriter)
      return this.rewriter.rewrite(path, {
        onReading,
        onSearched: (passage, matched) => this.note(passage, matched),
      });

    const { diff } = this.plan.flags;
    this.inputs.open(path, (source) => {
      const { form, passages } = readText(source, {
        ...this.inputs.options,
        ...(diff && { records: undefined }),
      });
      this.printer.startFile(inputName(path), form);
      for (const passage of passages) {
        onReading(passage.reading);
        const mark = form.bom.length > 0 && path !== '-' ? '\ufeff' : '';
        this.note(passage, diff ? this.printer.printDiff(path, passage, mark) : this.printer.print(passage));
        if (this.plan.task.method === 'pcretest' && this.matched) return;
      }
    });
  }

  /** Reports the first match of the run, and until then samples of what is searched. */
  private note({ text }: Passage, matched: boolean): void {
    if (this.matched) return;
    this.matched = matched;
    if (matched) this.report({ type: 'matched' });
    const sample = this.sampler.take(text);
    if (sample) this.report({ type: 'sample' }, sample);
  }

  private noticeReading(path: string, { notice }: Reading): void {
    if (notice === undefined || this.noticesGiven.has(notice)) return;
    this.noticesGiven.add(notice);
    this.output.flush();
    this.report({ type: 'notice', message: readingNotice(path, notice) });
  }

  private reportFailure(path: string, error: unknown): void {
    const line = error instanceof XypcreError ? this.inputs.line : undefined;
    this.output.flush();
    const message = `${inputName(path)}: ${line ? `line ${line.number}: ` : ''}${plainMessage(error)}`;
    this.report({ type: 'failure', message, error: XypcreError.from(error).toRpc(), line: line?.text });
  }
}
