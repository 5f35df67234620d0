import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import * as v from 'valibot';
import { writeAtomically } from '../../../core/files/atomic-file.js';
import type { Schema } from '../../../protocol/values.js';

const FORMAT_VERSION = 1;
const WRITE_AFTER_MS = 500;

/** A small JSON file in which the app remembers something between runs. Errors in reading or writing it are ignored. */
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

  /** Saves a value after a short delay, so that typing or resizing does not write at every step. */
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
      // The value stays in memory, and saving is tried again at the next change.
    }
  }
}
