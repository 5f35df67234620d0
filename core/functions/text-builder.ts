const PARTS_PER_CHUNK = 4096;

/** Joins millions of small strings without keeping an object alive for each. */
export class TextBuilder {
  length = 0;
  private chunks: string[] = [];
  private parts: string[] = [];

  add(text: string): void {
    this.length += text.length;
    if (this.parts.push(text) < PARTS_PER_CHUNK) return;
    this.chunks.push(this.parts.join(''));
    this.parts = [];
  }

  /** Hands over the text so far, in pieces, and starts anew. */
  drain(): string[] {
    const { chunks } = this;
    chunks.push(this.parts.join(''));
    this.chunks = [];
    this.parts = [];
    this.length = 0;
    return chunks;
  }
}
