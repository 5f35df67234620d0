import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { MIB } from '../../../protocol/limits.js';
import { writeAtomically } from '../../files/atomic-file.js';
import { retryWhileBusy } from '../../files/busy-retry.js';
import { plainMessage } from '../../files/system-errors.js';
import { pathIn } from '../folder.js';
import { stepCount, type Chain, type RenameStep } from './chain.js';
import {
  changeState,
  journalFolder,
  makeJournalFolder,
  nextJournal,
  pathOf,
  removeJournal,
  syncName,
} from './history.js';
import type { JournalFile } from './history.js';
import { BEFORE_MARKS, encodeJournal, readJournal, type Rename } from './journal-format.js';
import { MARK, type Mark } from './marks.js';
import { moveWithoutOverwriting } from './move.js';

const MAX_BYTES = 128 * MIB;
/** Writing a mark takes half as long as a rename, so a large rename marks its steps in at most this many batches. */
const BATCHES = 1000;

interface StepRange {
  start: number;
  end: number;
}

const NO_STEPS: StepRange = { start: Infinity, end: 0 };

function spanning(range: StepRange, start: number, end: number): StepRange {
  return { start: Math.min(range.start, start), end: Math.max(range.end, end) };
}

/** Called after each rename. After a kill, it may be called a second time for the last one. */
export type MoveListener = (folder: string, from: string, to: string) => void;

/** The journal cannot be written, and so no further step may be taken. */
export class JournalError extends Error {
  constructor(folder: string, cause: unknown) {
    super(`the journal for undo cannot be written in ${folder}: ${plainMessage(cause)}`, { cause });
  }
}

/**
 * An open journal, through which every step of a rename or an undo is made. A step is "announced" first: its mark in
 * the file is set to unknown. So after a kill, the file is right about every step that it does not call unknown.
 */
export class Journal {
  readonly chains: Chain[];
  private readonly bytes: Buffer;
  /** The range of marks that may differ between `bytes` and the file. */
  private unwritten = NO_STEPS;
  /** The steps that are marked as unknown in the file. */
  private announced = NO_STEPS;
  /** How many steps of a rename are announced at once. */
  private readonly batch: number;

  private constructor(
    private file: JournalFile,
    private readonly fd: number,
    { chains, marks }: Rename,
    private readonly onMove: MoveListener | undefined,
  ) {
    this.chains = chains;
    this.bytes = Buffer.from(marks, 'latin1');
    // Only independent steps can be batched: undo can tell from the names whether one of those is done, but not for a
    // cycle.
    this.batch = chains.length === marks.length ? Math.ceil(marks.length / BATCHES) : 1;
  }

  /** Creates a journal. It is on disk when this returns. */
  static begin(home: string, chains: Chain[], onMove?: MoveListener): Journal {
    const rename = { time: Date.now(), chains, marks: MARK.notDone.repeat(stepCount(chains)) };
    const json = Buffer.from(encodeJournal(rename));
    if (json.length > MAX_BYTES)
      throw new Error(`these are too many to undo (their journal is over ${MAX_BYTES / MIB} MiB)`);
    return writingIn(journalFolder(home), () => {
      makeJournalFolder(home);
      const file = nextJournal(home);
      writeAtomically(pathOf(file), json);
      return Journal.start(file, rename, onMove);
    });
  }

  /** Opens a journal for an undo. One in the current format does not grow, so the undo works on a full disk. */
  static resume(file: JournalFile, onMove?: MoveListener): Journal {
    const rename = readJournal(file);
    return writingIn(dirname(file.id), () => {
      if (rename.hasMarksInPlace) saveMarks(file, rename.marks);
      else writeAtomically(pathOf(file), encodeJournal(rename));
      return Journal.start(changeState(file, 'started'), rename, onMove);
    });
  }

  private static start(file: JournalFile, rename: Rename, onMove: MoveListener | undefined): Journal {
    syncName(file);
    return new Journal(file, openToChange(file), rename, onMove);
  }

  get id(): string {
    return this.file.id;
  }

  get marks(): string {
    return this.bytes.toString('latin1');
  }

  doStep(chain: Chain, index: number): void {
    const [from, to] = chain.steps[index] as RenameStep;
    this.announce(chain.offset + index, this.batch);
    this.move(chain.folder, from, to);
    this.mark(chain, index, MARK.done);
  }

  undoStep(chain: Chain, index: number): void {
    const [from, to] = chain.steps[index] as RenameStep;
    this.announce(chain.offset + index, 1);
    this.move(chain.folder, to, from);
    this.mark(chain, index, MARK.notDone);
  }

  /** Repeats a step's notification, in case a kill came between the rename and its `onMove`. */
  notifyAgain({ folder, steps }: Chain, index: number, isDone: boolean): void {
    const [from, to] = steps[index] as RenameStep;
    if (isDone) this.onMove?.(folder, from, to);
    else this.onMove?.(folder, to, from);
  }

  /** Sets a mark in memory. It is written with the next announcement, or on `close`. */
  mark({ offset }: Chain, index: number, mark: Mark): void {
    const at = offset + index;
    this.bytes[at] = mark.charCodeAt(0);
    this.unwritten = spanning(this.unwritten, at, at + 1);
  }

  /** Writes the marks and the journal's final state. If every step has been undone, removes the journal. */
  close(): void {
    const { marks } = this;
    const allAre = (mark: Mark): boolean => marks === mark.repeat(marks.length);
    try {
      try {
        const { start, end } = this.unwritten;
        writeMarks(this.fd, this.bytes.subarray(start, end), start);
        if (!allAre(MARK.done) && !allAre(MARK.notDone)) fsyncSync(this.fd);
      } finally {
        closeSync(this.fd);
      }
      if (allAre(MARK.notDone)) removeJournal(this.file);
      else this.file = changeState(this.file, allAre(MARK.done) ? 'finished' : 'stuck');
    } catch {
      // The file is left as after a kill, which the next undo can handle.
    }
  }

  /** One write marks `count` steps as unknown, and brings the file's other marks up to date. */
  private announce(step: number, count: number): void {
    if (step >= this.announced.start && step < this.announced.end) return;
    const next = { start: step, end: Math.min(step + count, this.bytes.length) };
    const { start, end } = (this.unwritten = spanning(this.unwritten, next.start, next.end));
    const marks = Buffer.from(this.bytes.subarray(start, end));
    marks.fill(MARK.unknown.charCodeAt(0), next.start - start, next.end - start);
    writingIn(dirname(this.id), () => writeMarks(this.fd, marks, start));
    this.announced = this.unwritten = next;
  }

  private move(folder: string, from: string, to: string): void {
    moveWithoutOverwriting(pathIn(folder, from), pathIn(folder, to));
    this.onMove?.(folder, from, to);
  }
}

function writingIn<Result>(folder: string, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    throw new JournalError(folder, error);
  }
}

function openToChange(file: JournalFile): number {
  return retryWhileBusy(() => openSync(pathOf(file), 'r+'));
}

function writeMarks(fd: number, marks: Buffer, firstStep: number): void {
  for (let at = 0; at < marks.length;)
    at += writeSync(fd, marks, at, marks.length - at, BEFORE_MARKS.length + firstStep + at);
}

function saveMarks(file: JournalFile, marks: string): void {
  const fd = openToChange(file);
  try {
    writeMarks(fd, Buffer.from(marks, 'latin1'), 0);
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}
