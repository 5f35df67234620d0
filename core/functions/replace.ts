import { sliceText, type Text } from '../pcre/binding.js';
import type { Pattern } from '../pcre/pattern.js';
import type { Scan } from '../pcre/scan.js';
import { changeCase, type Cased } from './case.js';
import type { ReplaceTask } from './task.js';
import { parseTemplate, type CaseChange, type TemplatePart } from './template.js';

/**
 * Receives the result of a replacement. Unchanged parts of the subject come as ranges, so a file's bytes need not be
 * decoded.
 */
export interface TextSink {
  write(text: string): void;
  copy(subject: Text, start: number, end: number): void;
}

class StringSink implements TextSink {
  text = '';

  write(text: string): void {
    this.text += text;
  }

  copy(subject: Text, start: number, end: number): void {
    this.text += sliceText(subject, start, end);
  }
}

export class Replacer {
  private readonly parts: TemplatePart[];
  private readonly changesCase: boolean;
  /** The most replacements to make in one subject. */
  readonly max: number;

  constructor({ replace, mode, max }: ReplaceTask, pattern: Pattern) {
    this.max = max || Infinity;
    this.parts = parseTemplate(replace, mode, pattern);
    this.changesCase = this.parts.some((part) => part.kind === 'case');
  }

  /** Writes the subject with its matches replaced, and returns their number. */
  replaceAll(scan: Scan, sink: TextSink): number {
    let count = 0;
    let copied = 0;
    for (; count < this.max && scan.next(); count++) {
      sink.copy(scan.subject, copied, scan.start(0));
      this.expand(scan, sink);
      copied = scan.end(0);
    }
    sink.copy(scan.subject, copied, scan.subject.length);
    return count;
  }

  /** The subject with its matches replaced. */
  replaced(scan: Scan): string {
    const sink = new StringSink();
    this.replaceAll(scan, sink);
    return sink.text;
  }

  /** Writes the replacement for the scan's current match. */
  expand(scan: Scan, sink: TextSink): void {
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
    const pieces: CasedPiece[] = [];
    for (const part of this.parts) {
      if (part.kind === 'case') {
        if (part.change === 'u' || part.change === 'l') once = part.change;
        else lasting = part.change;
        continue;
      }
      const group = part.kind === 'group' ? scan.firstSet(part.groups) : -1;
      const text = part.kind === 'text' ? part.text : scan.text(group);
      if (text === '') continue;
      pieces.push({ text, lasting, once, group });
      once = undefined;
    }

    pieces.forEach((piece, index) => {
      const changed = changeCase(piece, pieces[index - 1]?.text, pieces[index + 1]?.text);
      if (piece.group >= 0 && changed === piece.text)
        sink.copy(scan.subject, scan.start(piece.group), scan.end(piece.group));
      else sink.write(changed);
    });
  }
}

/** `group` is -1 for literal text of the replacement. */
type CasedPiece = Cased & { group: number };
