const CHUNK_LENGTH = 131_072;

/** Joins millions of small strings. A large text is kept off the heap, where it could end the worker. */
export class TextBuilder {
  length = 0;
  private chunks: Buffer[] = [];
  private latest = '';

  add(text: string): void {
    if (this.latest.length >= CHUNK_LENGTH) {
      // Unlike UTF-8, this keeps lone surrogates.
      this.chunks.push(Buffer.from(this.latest, 'utf16le'));
      this.latest = '';
    }
    this.length += text.length;
    this.latest += text;
  }

  /** Hands over the text so far, in pieces, and starts anew. */
  drainTo(write: (piece: string) => void): void {
    for (const chunk of this.chunks) write(chunk.toString('utf16le'));
    write(this.latest);
    this.chunks = [];
    this.latest = '';
    this.length = 0;
  }
}
