const CHUNK_LENGTH = 131_072;

/**
 * Joins millions of small strings. Large text is moved into Buffers, because running out of heap would crash the
 * worker.
 */
export class TextBuilder {
  length = 0;
  private chunks: Buffer[] = [];
  private latest = '';

  add(text: string): void {
    if (this.latest.length >= CHUNK_LENGTH) {
      // UTF-16 keeps lone surrogates, which UTF-8 would not.
      this.chunks.push(Buffer.from(this.latest, 'utf16le'));
      this.latest = '';
    }
    this.length += text.length;
    this.latest += text;
  }

  /** Passes the text so far to `write`, in pieces, and empties the builder. */
  drainTo(write: (piece: string) => void): void {
    for (const chunk of this.chunks) write(chunk.toString('utf16le'));
    write(this.latest);
    this.chunks = [];
    this.latest = '';
    this.length = 0;
  }
}
