import type { ReplaceTask } from '../../protocol/task.js';
import { sliceText, type Text } from '../pcre/binding.js';
import type { Pattern } from '../pcre/pattern.js';
import type { Scan } from '../pcre/scan.js';
import { parseTemplate, type CaseChange, type TemplatePart } from './template.js';

/** Where text goes. Ranges of the subject are handed over as such, so that a file's bytes need no decoding. */
export interface TextSink {
  write(text: string): void;
  copy(subject: Text, start: number, end: number): void;
}

export class Replacer {
  private readonly parts: TemplatePart[];
  private readonly changesCase: boolean;

  constructor({ replace, mode }: ReplaceTask, pattern: Pattern) {
    this.parts = parseTemplate(replace, mode, pattern);
    this.changesCase = this.parts.some((part) => part.kind === 'case');
  }

  /** Writes the subject with every match replaced, and says whether there was one. */
  replaceAll(scan: Scan, sink: TextSink): boolean {
    let matched = false;
    let copied = 0;
    while (scan.next()) {
      matched = true;
      sink.copy(scan.subject, copied, scan.start(0));
      this.expand(scan, sink);
      copied = scan.end(0);
    }
    sink.copy(scan.subject, copied, scan.subject.length);
    return matched;
  }

  /** What replaces the current match. */
  expansion(scan: Scan): string {
    let text = '';
    this.expand(scan, {
      write: (part) => (text += part),
      copy: (subject, start, end) => (text += sliceText(subject, start, end)),
    });
    return text;
  }

  private expand(scan: Scan, sink: TextSink): void {
    if (this.changesCase) return this.expandWithCase(scan, sink);
    for (const part of this.parts) {
      if (part.kind === 'text') {
        sink.write(part.text);
      } else if (part.kind === 'group') {
        const group = scan.firstSet(part.groups);
        if (group >= 0) sink.copy(scan.subject, scan.start(group), scan.end(group));
      }
    }
  }

  private expandWithCase(scan: Scan, sink: TextSink): void {
    let lasting: CaseChange = 'E';
    let once: CaseChange | undefined;
    for (const part of this.parts) {
      if (part.kind === 'case') {
        if (part.change === 'u' || part.change === 'l') once = part.change;
        else lasting = part.change;
        continue;
      }
      const text = part.kind === 'text' ? part.text : scan.text(scan.firstSet(part.groups));
      const [first] = text;
      if (first === undefined) continue;
      const changed = changeCase(text, lasting);
      // The rest is cut from the changed whole: a Greek sigma's lower case depends on the letter before it.
      sink.write(once ? changeCase(first, once) + changed.slice(changeCase(first, lasting).length) : changed);
      once = undefined;
    }
  }
}

function changeCase(text: string, change: CaseChange): string {
  if (change === 'E') return text;
  return change === 'U' || change === 'u' ? text.toUpperCase() : text.toLowerCase();
}
