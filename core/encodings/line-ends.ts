import type { TextSink } from '../functions/replace.js';
import type { Text } from '../pcre/binding.js';

const CR = 13;
const LF = 10;

export type LineEnd = 'CR' | 'LF' | 'CRLF';

/** A text that had one kind of line end, `from`, has other or mixed ones after a replacement. */
export interface LineEndChange {
  from: LineEnd;
  to: LineEnd[];
}

/** Collects the kinds of line end in a text that arrives in pieces. */
class LineEndKinds {
  private readonly seen = new Set<LineEnd>();
  private previous = 0;

  get kinds(): LineEnd[] {
    return [...(this.previous === CR ? new Set(this.seen).add('CR') : this.seen)].sort();
  }

  add(text: Text, start: number, end: number): void {
    for (let at = start; at < end; at++) {
      const code = codeAt(text, at);
      if (code === LF) this.seen.add(this.previous === CR ? 'CRLF' : 'LF');
      else if (this.previous === CR) this.seen.add('CR');
      this.previous = code;
    }
  }

  /** Continues at `at` without reading the text in between. */
  skipTo(text: Text, at: number): void {
    this.previous = codeAt(text, at - 1);
  }
}

function codeAt(text: Text, at: number): number {
  return typeof text === 'string' ? text.charCodeAt(at) : (text[at] ?? 0);
}

/** Where the first line end of a text starts; -1 if there is none. */
function firstLineEnd(text: Text): number {
  for (let at = 0; at < text.length; at++) if (codeAt(text, at) === CR || codeAt(text, at) === LF) return at;
  return -1;
}

/** A sink that passes text on, and notices if the output has a kind of line end that the original did not. */
export class LineEndWatch implements TextSink {
  private readonly before = new LineEndKinds();
  private readonly after = new LineEndKinds();
  private hasCopiedLineEnd = false;

  constructor(private readonly sink: TextSink) {}

  get change(): LineEndChange | undefined {
    const [from, ...others] = this.before.kinds;
    const to = this.after.kinds;
    return from && others.length === 0 && to.some((kind) => kind !== from) ? { from, to } : undefined;
  }

  /**
   * Call this with each part of the original, after that part has been written. Only its first line end is read, unless
   * the output seems to differ.
   */
  compareWith(original: Text): void {
    const first = firstLineEnd(original);
    if (first < 0) return;
    const end = first + (codeAt(original, first) === CR && codeAt(original, first + 1) === LF ? 2 : 1);
    this.before.add(original, first, end);
    if (this.change) this.before.add(original, end, original.length);
  }

  write(text: string): void {
    this.after.add(text, 0, text.length);
    this.sink.write(text);
  }

  /**
   * A copied range has the original's line ends inside. So once one of those has been seen, only the range's edges need
   * reading.
   */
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
