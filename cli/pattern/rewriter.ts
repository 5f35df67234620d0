import { statSync } from 'node:fs';
import { LineEndWatch } from '../../core/encodings/line-ends.js';
import type { Passage } from '../../core/encodings/passage.js';
import type { Reading } from '../../core/encodings/reading.js';
import type { ByteSource } from '../../core/files/byte-source.js';
import { realPath } from '../../core/files/real-path.js';
import { readText, settleReading, type TextInput } from '../../core/files/text-input.js';
import type { Replacer } from '../../core/functions/replace.js';
import { ByteOutput } from '../output/byte-output.js';
import type { Inputs } from './inputs.js';
import type { Reporter, RewriteTarget } from './plan.js';
import { checkRivals, replaceInPassage } from './rivals.js';

/** The indices of the paths that do not lead to a file named earlier. Hard links each count, as each is replaced. */
export function distinctFiles(paths: string[]): Set<number> {
  const firstIndex = new Map<string | number, number>();
  paths.forEach((path, index) => {
    const identity = identityOf(path) ?? index;
    if (!firstIndex.has(identity)) firstIndex.set(identity, index);
  });
  return new Set(firstIndex.values());
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino, nlink } = statSync(path, { bigint: true });
    // Some network file systems give every file the number 0.
    return nlink > 1n || ino === 0n ? realPath(path) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

export interface RewriteListener {
  onReading(reading: Reading): void;
  onSearched(passage: Passage, matched: boolean): void;
}

/** Works out the new content of files for `--write`, and reports it. A file without a match is not reported. */
export class Rewriter {
  private readonly output: ByteOutput;

  constructor(
    private readonly replacer: Replacer,
    private readonly inputs: Inputs,
    private readonly report: Reporter,
  ) {
    this.output = new ByteOutput((bytes) => {
      report({ type: 'content' }, bytes);
      inputs.reportProgress();
    });
  }

  rewrite(name: string, listener: RewriteListener): void {
    const stats = statSync(name);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'is a folder' : 'is not a regular file');
    const { mode, uid, gid, nlink, size, mtimeMs, ino } = stats;
    const target = {
      name,
      path: realPath(name),
      stats: { mode, uid, gid, nlink, size, mtimeMs, ino },
    };
    const outcome = this.inputs.options.records
      ? this.rewriteStreamed(target, listener)
      : this.rewriteWhole(target, listener);
    // Only now is the file closed, and Windows cannot replace one that is open.
    if (outcome) this.report({ type: 'rewritten', ...outcome });
  }

  private rewriteWhole(target: RewriteTarget, listener: RewriteListener): Outcome | undefined {
    return this.inputs.open(target.name, (source) => {
      const input = readText(source, this.inputs.options);
      return this.hasMatch(input, listener) ? this.reportContent(target, input) : undefined;
    });
  }

  /** A stream is not held in memory, so it is read three times: for its encoding, for a first match, and to be written. */
  private rewriteStreamed(target: RewriteTarget, listener: RewriteListener): Outcome | undefined {
    const { inputs } = this;
    const reading = inputs.open(target.name, (source) => settleReading(source, inputs.options));
    const read = (source: ByteSource): TextInput => readText(source, { ...inputs.options, reading });
    if (!inputs.open(target.name, (source) => this.hasMatch(read(source), listener))) return undefined;
    return inputs.open(target.name, (source) => this.reportContent(target, read(source)));
  }

  private hasMatch({ passages }: TextInput, listener: RewriteListener): boolean {
    for (const passage of passages) {
      listener.onReading(passage.reading);
      let matched = false;
      for (const { scan } of this.inputs.subjectsOf(passage)) if ((matched = scan.next())) break;
      listener.onSearched(passage, matched);
      if (matched) return true;
    }
    return false;
  }

  private reportContent(target: RewriteTarget, { form, passages }: TextInput): Outcome {
    const { output, replacer, inputs } = this;
    const lineEnds = new LineEndWatch(output);
    let replacements = 0;
    this.report({ type: 'rewrite', target });
    output.discard();
    output.addBytes(form.bom);
    for (const passage of passages) {
      checkRivals(passage, replacer, inputs);
      replacements += replaceInPassage(passage, replacer, inputs, output, lineEnds);
      lineEnds.compareWith(passage.text);
    }
    output.flush();
    return { replacements, mixesLineEnds: lineEnds.areNewlyMixed };
  }
}

interface Outcome {
  replacements: number;
  mixesLineEnds: boolean;
}
