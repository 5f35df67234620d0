import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import * as v from 'valibot';
import { writeAtomically } from '../../../core/files/atomic-file.js';
import type { Schema } from '../../../protocol/values.js';

const FORMAT_VERSION = 1;
const WRITE_AFTER_MS = 500;

/** A small file in which the app remembers something between runs. If it cannot be read or written, that is forgotten. */
export class PersistedState<Value extends object> {
  private readonly path: string;
  private unwritten: Value | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    name: string,
    private readonly schema: Schema<Value>,
  ) {
    this.path = join(app.getPath('userData'), name);
    app.on('will-quit', () => this.flush());
  }

  read(): Value | undefined {
    try {
      return this.unwritten ?? v.parse(this.schema, JSON.parse(readFileSync(this.path, 'utf8')));
    } catch {
      return undefined;
    }
  }

  /** It is written after a pause, so that typing or resizing does not write at every step. */
  write(value: Value): void {
    this.unwritten = value;
    this.timer ??= setTimeout(() => this.flush(), WRITE_AFTER_MS);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.unwritten) return;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeAtomically(this.path, JSON.stringify({ formatVersion: FORMAT_VERSION, ...this.unwritten }));
      this.unwritten = undefined;
    } catch {
      // It stays in memory, and is tried again at the next change.
    }
  }
}
