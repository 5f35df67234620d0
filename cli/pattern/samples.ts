import { splitRecords } from '../../core/encodings/records.js';
import { SAMPLE_LENGTH, sampleOf } from '../../core/hints/sample.js';
import type { Text } from '../../core/pcre/binding.js';
import { byteLength } from '../../core/raw-json.js';
import type { Plan } from './plan.js';

/** Hints are tried on the start of the input. */

const MAX_PASSAGES = 100;
const MAX_LINES = 5000;

/** The side that reads. */
export class Sampler {
  private room = SAMPLE_LENGTH;
  private count = 0;

  /** The start of a passage in UTF-8, while more is wanted. */
  take(text: Text): Buffer | undefined {
    if (this.room <= 0 || this.count++ >= MAX_PASSAGES) return undefined;
    // One more than there is room for shows that the text goes on.
    const start = text.slice(0, this.room + 1);
    this.room -= text.length;
    return typeof start === 'string' ? Buffer.from(start) : start;
  }
}

/** The side that gives the hints. */
export class Samples {
  private readonly passages: Buffer[] = [];

  constructor(private readonly plan: Plan) {}

  add(chunks: Buffer[]): void {
    this.passages.push(Buffer.concat(chunks));
  }

  subjects(): string[] {
    const isCut = byteLength(this.passages) > SAMPLE_LENGTH;
    const texts = this.passages
      .map(String)
      .map((text, index, all) =>
        isCut && index === all.length - 1 ? sampleOf(text, text.length - 1) : text,
      );
    if (!this.plan.flags.lines) return texts;
    const lines: string[] = [];
    for (const text of texts)
      for (const record of splitRecords(text, this.plan.style.nulEnded))
        if (lines.push(record.text) === MAX_LINES) return lines;
    return lines;
  }
}
