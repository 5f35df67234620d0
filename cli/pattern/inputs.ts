import { UTF8 } from '../../core/encodings/codecs.js';
import { codecNamed } from '../../core/encodings/legacy-codecs.js';
import type { Passage } from '../../core/encodings/passage.js';
import { splitRecords } from '../../core/encodings/records.js';
import { FileSource, type ByteSource, type WaitFor } from '../../core/files/byte-source.js';
import { STANDARD_INPUT, type InputOptions } from '../../core/files/text-input.js';
import type { Text } from '../../core/pcre/binding.js';
import type { Pattern } from '../../core/pcre/pattern.js';
import { Scan } from '../../core/pcre/scan.js';
import type { Plan, Reporter } from './plan.js';

/** What one scan searches: a whole input, or one of its lines. */
export interface Subject {
  scan: Scan;
  /** Where it starts in its passage. */
  offset: number;
  /** The line end after it, as it stood. A whole input has none. */
  terminator?: string;
}

/** Opens a run's inputs, cuts them into subjects, and reports how far it has come. */
export class Inputs {
  readonly options: InputOptions;
  /** Which of the plan's files is being read. */
  file = 0;
  /** The line that is being searched, under `--lines`. */
  line: { number: number; text: string } | undefined;
  /** Called before each wait for input. */
  beforeWaiting = (): void => undefined;
  private source: ByteSource | undefined;
  private wholeScan: Scan | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly pattern: Pattern,
    private readonly report: Reporter,
    private readonly openStandardInput: (waitFor: WaitFor) => ByteSource,
  ) {
    const { lines, encoding, string } = plan.flags;
    const named = encoding === undefined ? undefined : codecNamed(encoding);
    const records = lines && (plan.style.nulEnded ? 'nul' : 'lines');
    this.options = { codec: string === undefined ? named : UTF8, records, allowNul: records === 'nul' };
  }

  /** What is read from the source is valid only until `use` returns. */
  open<Result>(path: string, use: (source: ByteSource) => Result): Result {
    const waitFor: WaitFor = (read) => {
      this.beforeWaiting();
      this.report({ type: 'waiting' });
      const count = read();
      this.reportProgress();
      return count;
    };
    const source = path === STANDARD_INPUT ? this.openStandardInput(waitFor) : new FileSource(path, waitFor);
    this.source = source;
    this.line = this.wholeScan = undefined;
    try {
      this.reportProgress();
      return use(source);
    } finally {
      source.close();
    }
  }

  *subjectsOf({ text }: Pick<Passage, 'text'>): Generator<Subject> {
    if (!this.options.records) {
      yield { scan: (this.wholeScan = this.scan(text)), offset: 0 };
      return;
    }
    this.reportProgress();
    let offset = 0;
    for (const { text: line, terminator } of splitRecords(text.toString(), this.options.records === 'nul')) {
      this.line = { number: (this.line?.number ?? 0) + 1, text: line };
      yield { scan: this.scan(line), offset, terminator };
      offset += line.length + terminator.length;
    }
  }

  reportProgress(): void {
    const { file, source, wholeScan } = this;
    const bytes = Math.round((source?.bytesRead ?? 0) * (wholeScan?.progress ?? 1));
    this.report({
      type: 'working',
      progress: { file, bytes, totalBytes: source?.size ?? this.plan.flags.string?.length ?? 0 },
    });
  }

  private scan(text: Text): Scan {
    return new Scan(this.pattern, text);
  }
}
