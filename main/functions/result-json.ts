import { resultTooLarge } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import { sliceText, type Text } from '../pcre/binding.js';
import type { TextSink } from './replace.js';

const PIECE = 32_768;

export function checkResultSize(size: number): void {
  if (size > LIMITS.resultBytes) throw resultTooLarge();
}

/**
 * Writes a result as JSON. It goes into Buffers piece by piece, so that a large one takes no heap, and one
 * over the limit is refused as soon as it gets there.
 */
export class ResultJson implements TextSink {
  private readonly chunks: Buffer[] = [];
  private bytes = 0;
  private json = '';
  /** The part of the open string that is not escaped yet. */
  private text = '';

  /** Adds JSON text as it is. */
  raw(json: string): void {
    this.json += json;
    if (this.json.length >= PIECE) this.flush();
  }

  /** Adds a string, whose content `fill` writes to this sink. */
  string(fill: () => void): void {
    this.raw('"');
    fill();
    this.escapeText();
    this.raw('"');
  }

  write(text: string): void {
    for (let start = 0; start < text.length; start += PIECE) {
      this.text += text.length <= PIECE ? text : text.slice(start, start + PIECE);
      if (this.text.length >= PIECE) this.escapeText();
    }
  }

  copy(subject: Text, start: number, end: number): void {
    this.write(sliceText(subject, start, end));
  }

  finish(): Buffer[] {
    this.flush();
    return this.chunks;
  }

  /** A surrogate pair that is cut in two becomes two escapes, which JSON reads as the same pair. */
  private escapeText(): void {
    this.raw(JSON.stringify(this.text).slice(1, -1));
    this.text = '';
  }

  private flush(): void {
    const chunk = Buffer.from(this.json);
    checkResultSize((this.bytes += chunk.length));
    this.chunks.push(chunk);
    this.json = '';
  }
}
