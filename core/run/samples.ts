import { SAMPLE_LENGTH, sampleOf } from '../advice/hints/sample.js';
import { splitRecords } from '../encodings/records.js';
import type { InputOptions } from '../files/text-input.js';
import { sliceText, type Text } from '../pcre/binding.js';

const MAX_TEXTS = 100;
const MAX_LINES = 5000;

/** Collects the first subjects of a run, so that the fixes of hints can be tried on them. */
export class Samples {
  readonly subjects: string[] = [];
  private room = SAMPLE_LENGTH;

  add(text: Text, records: InputOptions['records']): void {
    const { subjects, room } = this;
    if (room <= 0 || subjects.length >= (records ? MAX_LINES : MAX_TEXTS)) return;
    this.room -= text.length;
    const start = sliceText(text, 0, room);
    const sample = this.room < 0 ? sampleOf(start, start.length - 1) : start;
    for (const record of records ? splitRecords(sample, records === 'nul') : [{ text: sample }])
      if (subjects.push(record.text) === MAX_LINES) return;
  }
}
