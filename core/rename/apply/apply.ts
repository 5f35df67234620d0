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
import { takeBack } from '../undo/undo.js';
import { orderChanges } from './order.js';

const IDENTIFIED_CHAINS = 1000;
const SHOWN_PROBLEMS = 3;

/**
 * Makes changes that have no problems, yielding after each rename. If one fails, those before it are taken back,
 * and it throws. If it is not run to its end, the journal is there for an undo. Returns the journal's id.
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
  // Looking up an identity takes half as long as a rename, so a large rename does without for steps by themselves.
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
  // Only identities tell a swap that is done from one that is not, so there a wrong one is worse than none.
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

/** A volume such as exFAT answers a character that it forbids with "no such file" or "invalid argument". */
function refusedCharacter({ folder, steps }: Chain, index: number, error: unknown): string | undefined {
  const [from, to] = steps[index] as RenameStep;
  const [character] = FORBIDDEN_ON_WINDOWS.exec(to) ?? [];
  const isRefused = ['ENOENT', 'EINVAL', 'EILSEQ'].includes(String(codeOf(error)));
  return character && isRefused && identityAt(pathIn(folder, from))
    ? `this volume allows no “${character}” in a name`
    : undefined;
}

/** Returns how things stand afterwards. */
function* rollBack(journal: Journal): Yielding<string> {
  let problems: string[];
  try {
    ({ problems } = yield* takeBack(journal));
  } catch (error) {
    problems = [plainMessage(error)];
  }
  if (problems.length === 0) return 'nothing has been renamed';
  return `not all could be put back (${abbreviateList(problems, SHOWN_PROBLEMS).join('; ')}); undo takes back the rest`;
}
