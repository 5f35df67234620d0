import type { RenameSummary } from '../../../protocol/bridge.js';
import { itemsMoved, newNameAt, oldNameAt, type Chain } from '../journal/chain.js';
import type { JournalFile } from '../journal/history.js';
import { readJournal } from '../journal/journal-format.js';
import { boundsOf } from '../journal/marks.js';

const EXAMPLES = 3;

/** Summarises what is left to undo in a journal. A step whose state is unknown counts as done. */
export function summarize(file: JournalFile): RenameSummary {
  const { time, chains, marks } = readJournal(file);
  const itemsOf = (chain: Chain): number => itemsMoved(chain, boundsOf(marks, chain).most);
  const left = chains.filter((chain) => itemsOf(chain) > 0);
  return {
    time: new Date(time).toISOString(),
    items: left.reduce((sum, chain) => sum + itemsOf(chain), 0),
    folders: [...new Set(left.map(({ folder }) => folder))].sort(),
    examples: left
      .slice(0, EXAMPLES)
      .flatMap((chain) =>
        Array.from({ length: Math.min(itemsOf(chain), EXAMPLES) }, (_, index) => ({
          from: oldNameAt(chain, index),
          to: newNameAt(chain, index),
        })),
      )
      .slice(0, EXAMPLES),
  };
}
