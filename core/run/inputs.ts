import { statSync } from 'node:fs';
import { UTF8 } from '../encodings/codecs.js';
import type { Decoding } from '../encodings/decoding.js';
import { codecNamed } from '../encodings/legacy-codecs.js';
import { Passage } from '../encodings/passage.js';
import { splitRecords } from '../encodings/records.js';
import {
  FileSource,
  MemorySource,
  STANDARD_INPUT,
  type ByteSource,
  type WaitFor,
} from '../files/byte-source.js';
import {
  decodingNotice,
  readText,
  detectFileDecoding,
  type InputOptions,
  type TextInput,
} from '../files/text-input.js';
import type { Text } from '../pcre/binding.js';
import type { Pattern } from '../pcre/pattern.js';
import { Scan } from '../pcre/scan.js';
import { ByteOutput } from './byte-output.js';
import type { Input, Plan, Reporter } from './plan.js';
import { Samples } from './samples.js';

/** What one scan searches: a whole input, or one of its lines. */
export interface ScannedSubject {
  scan: Scan;
  /** The line end that followed the line. Unset for a whole input. */
  terminator?: string;
}

/** Reads a run's inputs, cuts them into subjects, and reports how far it has come. */
export class Inputs {
  readonly options: InputOptions;
  /** Where the run's results go: to standard output, or under `--write` to the new file. */
  readonly output: ByteOutput;
  readonly samples = new Samples();
  /** The line that is being searched, under `--lines`. */
  line: { number: number; text: string } | undefined;
  private index = 0;
  private readonly noticesGiven = new Set<string>();
  private source: ByteSource | undefined;
  private wholeScan: Scan | undefined;

  constructor(
    readonly plan: Plan,
    private readonly pattern: Pattern,
    readonly report: Reporter,
  ) {
    const records = !plan.byLine ? undefined : plan.style.nulEnded ? 'nul' : 'lines';
    this.options = { codec: codecNamed(plan.encoding), records, allowNul: records === 'nul' };
    this.output = new ByteOutput((bytes) => {
      report({ type: plan.action === 'write' ? 'content' : 'output' }, bytes);
      this.reportProgress();
    });
  }

  *[Symbol.iterator](): Generator<Input> {
    if (this.plan.string !== undefined) yield { name: 'string' };
    for (const [index, input] of this.plan.inputs.entries()) {
      this.index = index;
      this.noticesGiven.clear();
      yield input;
    }
  }

  /** Chooses the encoding of an input that will be streamed, in an extra pass over it. */
  detectFileDecoding(input: Input): Decoding | undefined {
    const options = { ...this.options, refusesNul: input.isFound };
    return options.records && this.open(input, (source) => detectFileDecoding(source, options));
  }

  /** Opens an input for `use`. Bytes from the source are valid only until `use` returns. */
  private open<Result>({ name, preloaded }: Input, use: (source: ByteSource) => Result): Result {
    const waitFor: WaitFor = (read) => {
      // The read may block, so print the results so far first.
      this.output.flush();
      this.report({ type: 'waiting' });
      const count = read();
      this.reportProgress();
      return count;
    };
    const bytes = preloaded ? Buffer.from(preloaded.base64, 'base64') : this.plan.string;
    const source = bytes === undefined ? new FileSource(name, waitFor) : new MemorySource(Buffer.from(bytes));
    this.source = source;
    this.line = this.wholeScan = undefined;
    try {
      this.reportProgress();
      return use(source);
    } finally {
      source.close();
    }
  }

  /** Opens an input as text. The text of `--string` is not checked for a byte order mark or for NULs. */
  read<Result>(input: Input, options: InputOptions, use: (text: TextInput) => Result): Result {
    return this.open(input, (source) => {
      const { form, passages } =
        this.plan.string === undefined
          ? readText(source, { ...this.options, refusesNul: input.isFound, ...options })
          : asIs(source);
      return use({ form, passages: { [Symbol.iterator]: () => this.withNotices(input, passages) } });
    });
  }

  /**
   * Yields the whole text, or each of its lines, as a subject. It also keeps `output.offset` at that subject's start.
   */
  *subjectsOf(text: Text, output = this.output): Generator<ScannedSubject> {
    output.offset = 0;
    if (!this.options.records) {
      yield { scan: (this.wholeScan = new Scan(this.pattern, text)) };
      return;
    }
    this.reportProgress();
    for (const { text: line, terminator } of splitRecords(text.toString(), this.options.records === 'nul')) {
      this.line = { number: (this.line?.number ?? 0) + 1, text: line };
      yield { scan: new Scan(this.pattern, line), terminator };
      output.offset += line.length + terminator.length;
    }
  }

  private *withNotices({ name }: Input, passages: Iterable<Passage>): Generator<Passage> {
    for (const passage of passages) {
      const { notice } = passage.decoding;
      if (notice !== undefined && !this.noticesGiven.has(notice)) {
        this.noticesGiven.add(notice);
        this.output.flush();
        this.report({ type: 'notice', message: decodingNotice(name, notice) });
      }
      this.samples.add(passage.text, this.options.records);
      yield passage;
    }
  }

  private reportProgress(): void {
    const { index, source, wholeScan } = this;
    const bytes = Math.round((source?.bytesRead ?? 0) * (wholeScan?.progress ?? 1));
    this.report({ type: 'working', progress: { input: index, bytes, totalBytes: source?.size ?? 0 } });
  }
}

export function canBeReadTwice({ name, preloaded }: Input): boolean {
  return (
    preloaded !== undefined ||
    (name !== STANDARD_INPUT && statSync(name, { throwIfNoEntry: false })?.isFile() === true)
  );
}

function asIs(source: ByteSource): TextInput {
  return {
    form: { codec: UTF8, bom: Buffer.alloc(0), named: true },
    passages: [new Passage(source.readAll(), { codec: UTF8, otherCandidates: [] }, true)],
  };
}
