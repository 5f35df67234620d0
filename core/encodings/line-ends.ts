import type { TextSink } from '../functions/replace.js';
import type { Text } from '../pcre/binding.js';

const CR = 13;
const LF = 10;

/** Notes which kinds of line end there are in text that comes a character at a time. */
class LineEndKinds {
  private readonly seen = new Set<'CR' | 'LF' | 'CRLF'>();
  private previous = 0;

  get count(): number {
    return this.seen.size + Number(this.previous === CR && !this.seen.has('CR'));
  }

  add(text: Text, start: number, end: number): void {
    for (let at = start; at < end; at++) {
      const code = codeAt(text, at);
      if (code === LF) this.seen.add(this.previous === CR ? 'CRLF' : 'LF');
      else if (this.previous === CR) this.seen.add('CR');
      this.previous = code;
    }
  }

  /** Goes on at `at`, without looking at what lies before. */
  skipTo(text: Text, at: number): void {
    this.previous = codeAt(text, at - 1);
  }
}

function codeAt(text: Text, at: number): number {
  return typeof text === 'string' ? text.charCodeAt(at) : (text[at] ?? 0);
}

/** Passes text on, and notices if it has several kinds of line end where the text that it was made from had one. */
export class LineEndWatch implements TextSink {
  private readonly before = new LineEndKinds();
  private readonly after = new LineEndKinds();
  private hasCopiedLineEnd = false;

  constructor(private readonly sink: TextSink) {}

  get areNewlyMixed(): boolean {
    return this.after.count > 1 && this.before.count === 1;
  }

  /** To be given each part of the original, once it has been written. It is read only if that is needed. */
  compareWith(original: Text): void {
    if (this.after.count > 1) this.before.add(original, 0, original.length);
  }

  write(text: string): void {
    this.after.add(text, 0, text.length);
    this.sink.write(text);
  }

  /** The inside of a copied range has the original's kind of line end. Once that is known, only its edges matter. */
  copy(subject: Text, start: number, end: number): void {
    const { after } = this;
    if (end - start <= 4) {
      after.add(subject, start, end);
    } else {
      let at = start + 2;
      after.add(subject, start, at);
      for (; !this.hasCopiedLineEnd && at < end - 2; at++) {
        after.add(subject, at, at + 1);
        this.hasCopiedLineEnd = codeAt(subject, at) === LF || codeAt(subject, at - 1) === CR;
      }
      after.skipTo(subject, end - 1);
      after.add(subject, end - 1, end);
    }
    this.sink.copy(subject, start, end);
  }
}
