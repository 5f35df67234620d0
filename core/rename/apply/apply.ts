import { codeOf } from '../../../protocol/errors.js';
import { temporaryName } from '../../files/atomic-file.js';
import { plainMessage } from '../../files/system-errors.js';
import type { Yielding } from '../../runtime/yielding.js';
import { abbreviateList } from '../../text/abbreviate-list.js';
import { pathIn } from '../folder.js';
import { isCycle, newNameAt, oldNameAt, type Chain, type RenameStep } from '../journal/chain.js';
import { pruneJournals } from '../journal/history.js';
import { identityAt, mayBeMixedUp } from '../journal/identity.js';
import { Journal, JournalError, type MoveListener } from '../journal/journal.js';
import { FORBIDDEN_ON_WINDOWS } from '../planning/names.js';
import type { NameChange } from '../planning/plan.js';
import { undoSteps } from '../undo/undo.js';
import { orderChanges } from './order.js';

const IDENTIFIED_CHAINS = 1000;
const SHOWN_PROBLEMS = 3;

/**
 * Carries out renames that have passed the checks, and yields after each. If one fails, the earlier ones are rolled
 * back and this throws. If it is abandoned midway, the journal allows an undo. Returns the journal's id.
 */
export function* applyChanges(home: string, changes: NameChange[], onMove?: MoveListener): Yielding<string> {
  const journal = beginJournal(home, orderChanges(changes, temporaryName), onMove);
  try {
    for (const chain of journal.chains) {
      for (let index = 0; index < chain.steps.length; index++) {
        try {
          journal.doStep(chain, index);
        } catch (error) {
          throw new Error(`${describeFailure(chain, index, error)}; ${yield* rollBack(journal)}`, {
            cause: error,
          });
        }
        yield;
      }
    }
  } finally {
    journal.close();
  }
  pruneJournals(home);
  return journal.id;
}

function beginJournal(home: string, chains: Chain[], onMove: MoveListener | undefined): Journal {
  // An lstat takes half as long as a rename. So above 1,000 chains, skip it for independent renames.
  for (const chain of chains)
    if (chain.steps.length > 1 || chains.length <= IDENTIFIED_CHAINS) identify(chain);
  try {
    return Journal.begin(home, chains, onMove);
  } catch (error) {
    throw new Error(`${plainMessage(error)}; nothing has been renamed`, { cause: error });
  }
}

function identify(chain: Chain): void {
  const identities = chain.steps.map((_, index) => identityAt(pathIn(chain.folder, oldNameAt(chain, index))));
  // Undo relies on identities alone to tell whether a swap was done, so record none if they could be confused.
  if (isCycle(chain) && mayBeMixedUp(identities.slice(1))) return;
  for (const [index, step] of chain.steps.entries())
    if (identities[index] !== undefined) step[2] = identities[index];
}

function describeFailure(chain: Chain, index: number, error: unknown): string {
  if (error instanceof JournalError) return error.message;
  const [path, to] = [pathIn(chain.folder, oldNameAt(chain, index)), newNameAt(chain, index)];
  const cause = refusedCharacter(chain, index, error) ?? plainMessage(error);
  return `${path} cannot be renamed to ${to}: ${cause}`;
}

/** Names the forbidden character, if that is why a rename failed. A volume such as exFAT only says ENOENT or EINVAL. */
function refusedCharacter({ folder, steps }: Chain, index: number, error: unknown): string | undefined {
  const [from, to] = steps[index] as RenameStep;
  const [character] = FORBIDDEN_ON_WINDOWS.exec(to) ?? [];
  const isRefused = ['ENOENT', 'EINVAL', 'EILSEQ'].includes(String(codeOf(error)));
  return character && isRefused && identityAt(pathIn(folder, from))
    ? `this volume allows no “${character}” in a name`
    : undefined;
}

/** Undoes the steps so far. Returns the end of an error message, which says whether all could be undone. */
function* rollBack(journal: Journal): Yielding<string> {
  let problems: string[];
  try {
    ({ problems } = yield* undoSteps(journal));
  } catch (error) {
    problems = [plainMessage(error)];
  }
  if (problems.length === 0) return 'nothing has been renamed';
  return `not all could be put back (${abbreviateList(problems, SHOWN_PROBLEMS).join('; ')}); undo takes back the rest`;
}
