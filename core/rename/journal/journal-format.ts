import { readFileSync, statSync } from 'node:fs';
import { uptime } from 'node:os';
import { isTemporaryName } from '../../files/atomic-file.js';
import { plainMessage } from '../../files/system-errors.js';
import { USUALLY_IGNORES_CASE } from '../../files/tree/names.js';
import { keyOf } from '../folder.js';
import { addChain, chainsByFolder, stepCount, type Chain, type RenameStep } from './chain.js';
import { pathOf, type JournalFile, type JournalState } from './history.js';
import { fromFirstFormat } from './identity.js';
import { MARK } from './marks.js';

/** Reads and writes journal files. docs/undo.md describes the format. */

/** Raise this only with a migration in `decode`, and a test on a file of each earlier version. */
const FORMAT_VERSION = 2;

/**
 * The start of every journal. The marks come right after it, so each has a fixed offset and can be overwritten in
 * place.
 */
export const BEFORE_MARKS = `{"formatVersion":${FORMAT_VERSION},"marks":"`;

export interface Rename {
  /** When it was made, in milliseconds since 1970. */
  time: number;
  /** The chains, in the order in which they are carried out. */
  chains: Chain[];
  marks: string;
}

export function encodeJournal({ time, chains, marks }: Rename): string {
  const folders = Array.from(chainsByFolder(chains), ([path, own]) => ({
    path,
    chains: own.map(({ steps }) => steps),
  }));
  return JSON.stringify({ formatVersion: FORMAT_VERSION, marks, time, folders });
}

/** `hasMarksInPlace` is false for a file in an older format, which must be rewritten before a mark can be changed. */
export function readJournal(file: JournalFile): Rename & { hasMarksInPlace: boolean } {
  const path = pathOf(file);
  let text: string, modified: Date;
  try {
    [text, modified] = [readFileSync(path, 'utf8'), statSync(path).mtime];
  } catch (error) {
    throw new Error(`${path} cannot be read: ${plainMessage(error)}`, { cause: error });
  }
  if (Number(/^\s*\{\s*"formatVersion":\s*(\d+)/.exec(text)?.[1]) > FORMAT_VERSION)
    throw new Error(`${path} is from a newer xypcre, which is needed to undo it`);
  try {
    return { ...decode(text, file.state, modified), hasMarksInPlace: text.startsWith(BEFORE_MARKS) };
  } catch (error) {
    throw new Error(`${path} is damaged; "xypcre undo --forget" drops it once it is the newest`, {
      cause: error,
    });
  }
}

/** A file's content, before it has been checked. */
interface StoredJournal {
  formatVersion: unknown;
  marks: string;
  time: number;
  folders: { path: string; chains: RenameStep[][]; steps: RenameStep[] }[];
}

/**
 * Format 1 has no marks, so they are derived from the file's state. A stuck journal of that format lists only steps
 * that are still done.
 */
const FIRST_FORMAT_MARKS = { started: MARK.unknown, finished: MARK.done, stuck: MARK.done };

function decode(text: string, state: JournalState, modified: Date): Rename {
  const { formatVersion, marks, time, folders } = JSON.parse(text) as StoredJournal;
  const chains: Chain[] = [];
  for (const folder of folders)
    for (const steps of formatVersion === 1
      ? intoChains(folder.steps, modified.getTime(), state)
      : folder.chains)
      addChain(chains, folder.path, steps);
  const count = stepCount(chains);
  if (!chains.every(isValid)) throw new Error('a step is not made of names');
  if (formatVersion === 1)
    return { time: modified.getTime(), chains, marks: FIRST_FORMAT_MARKS[state].repeat(count) };
  if (formatVersion !== FORMAT_VERSION || marks.length !== count || /[^YNyn?]/.test(marks))
    throw new Error('the marks do not fit the steps');
  if (Number.isNaN(new Date(time).getTime())) throw new Error('the time is no date');
  return { time, chains, marks: marksToTrust(marks, state, modified) };
}

/** Checked by hand, because a schema library would add a quarter to the time of an undo. */
function isValid({ folder, steps }: Chain): boolean {
  const isText = (value: unknown): boolean => typeof value === 'string';
  return isText(folder) && steps.every((step) => step.length >= 2 && step.every(isText));
}

/**
 * Marks are written without fsync, so they survive a killed process but not always a power cut. If the system has
 * restarted since, they are downgraded to "likely".
 */
function marksToTrust(marks: string, state: JournalState, modified: Date): string {
  if (state === 'finished') return MARK.done.repeat(marks.length);
  const systemStart = Date.now() - 1000 * uptime();
  return state === 'started' && modified.getTime() < systemStart ? marks.toLowerCase() : marks;
}

/** Format 1 lists a folder's steps flat. The steps of a cycle are adjacent there, but those of a chain may not be. */
function intoChains(steps: RenameStep[], time: number, state: JournalState): RenameStep[][] {
  const key = (name: string): string => keyOf({ ignoresCase: USUALLY_IGNORES_CASE }, name);
  const chains: RenameStep[][] = [];
  const byFreedName = new Map<string, RenameStep[]>();
  let cycle: RenameStep[] | undefined;
  for (const [from, to, identity = ''] of steps) {
    const chain = isTemporaryName(to) ? [] : (cycle ?? byFreedName.get(key(to)) ?? []);
    // A bare inode number is too weak to prove that a finished swap has been undone, so it is dropped there.
    const isTrusted = state !== 'finished' || !isTemporaryName(to);
    if (chain.push(isTrusted ? [from, to, fromFirstFormat(identity, time)] : [from, to]) === 1)
      chains.push(chain);
    byFreedName.set(key(from), chain);
    if (isTemporaryName(to)) cycle = chain;
    else if (isTemporaryName(from)) cycle = undefined;
  }
  return chains;
}
