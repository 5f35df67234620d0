import type { TextFormat } from '../../../protocol/contract.js';
import type { TextSink } from '../../functions/replace.js';
import { TokenEncoder } from '../../functions/token-formats.js';
import { sliceText, type Text } from '../../pcre/binding.js';
import { PIECE_LENGTH, piecesOf } from '../../pcre/pieces.js';
import { printable } from '../../text/printable.js';

export interface OutputStyle {
  json: boolean;
  /** If undefined, each token is printed on its own line. */
  format: TextFormat | undefined;
  sep: string;
  nulEnded: boolean;
  namesFiles: boolean;
  numbersLines: boolean;
  keepsEncoding: boolean;
  toTerminal: boolean;
}

type TokenRangeVisitor = (subject: Text, start: number, end: number) => void;

/** Prints the result of each subject in the style that the flags ask for. */
export class ResultPrinter {
  private readonly end: string;
  private label = '';
  private file: string | undefined;

  constructor(
    private readonly style: OutputStyle,
    private readonly output: TextSink,
  ) {
    this.end = style.nulEnded ? '\0' : '\n';
  }

  startFile(name: string): void {
    if (!this.style.namesFiles) return;
    this.file = this.shown(name);
    this.label = this.file + (this.style.nulEnded ? '\0' : ':');
  }

  name(name: string): void {
    this.output.write((this.style.json ? JSON.stringify(name) : this.shown(name)) + this.end);
  }

  count(matches: number): void {
    this.record(() => this.output.write(String(matches)));
  }

  /** Prints the tokens of one subject. `produce` visits them, and may be called twice. `lineNumber` is that of the token being visited. */
  tokens<Result>(produce: (visit: TokenRangeVisitor) => Result, lineNumber?: () => number): Result {
    const { output, label, end: terminator } = this;
    const { json, format, sep } = this.style;
    if (!json && format === undefined) {
      return produce((subject, start, end) => {
        if (label !== '') output.write(label);
        if (lineNumber) output.write(`${lineNumber()}:`);
        output.copy(subject, start, end);
        output.write(terminator);
      });
    }

    return this.record(() => {
      if (format === 2) return this.countedList(produce);
      const encoder = new TokenEncoder(format ?? 'list', sep);
      const print = (piece: string): void => output.write(piece);
      const result = produce((subject, start, end) => {
        encoder.add(sliceText(subject, start, end));
        if (encoder.length >= PIECE_LENGTH) encoder.drainTo(print);
      });
      encoder.finish(print);
      return result;
    });
  }

  /** Prints one subject with its matches replaced. `terminator` is its line end, or undefined for a whole input. */
  replacement<Result>(terminator: string | undefined, produce: (sink: TextSink) => Result): Result {
    const { output, file } = this;
    if (this.style.json) return this.record(() => this.jsonString(produce));
    if (file !== undefined && (terminator !== undefined || this.style.nulEnded)) {
      return this.record(() => produce(output), terminator || this.end);
    }
    if (file !== undefined) output.write(`==> ${file} <==\n`);
    const result = produce(output);
    output.write(file === undefined ? (terminator ?? '') : '\n');
    return result;
  }

  /** Prints format 2, which starts with all the lengths. Finding the tokens twice avoids holding them in memory. */
  private countedList<Result>(produce: (visit: TokenRangeVisitor) => Result): Result {
    const { output } = this;
    let count = 0;
    const result = produce((subject, start, end) =>
      output.write(`${count++ > 0 ? '+' : ''}${sliceText(subject, start, end).length}`),
    );
    if (count === 0) return result;
    output.write('|');
    return produce((subject, start, end) => output.copy(subject, start, end));
  }

  /** A name is escaped only for a terminal. A program needs it exactly, and JSON has its own escapes. */
  private shown(name: string): string {
    return this.style.toTerminal && !this.style.json ? printable(name) : name;
  }

  private record<Result>(body: () => Result, terminator = this.end): Result {
    const wrapped = this.style.json && this.file !== undefined;
    this.output.write(wrapped ? `{"file":${JSON.stringify(this.file)},"result":` : this.label);
    try {
      return body();
    } finally {
      this.output.write(wrapped ? `}${terminator}` : terminator);
    }
  }

  private jsonString<Result>(produce: (sink: TextSink) => Result): Result {
    const write = (text: string): void => this.output.write(JSON.stringify(text).slice(1, -1));
    this.output.write('"');
    const result = produce({
      write,
      copy: (subject, start, end) => {
        for (const piece of piecesOf(subject, start, end)) write(piece);
      },
    });
    this.output.write('"');
    return result;
  }
}
