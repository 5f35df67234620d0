import type { Item } from '../../../syntax/tree.js';
import { Automaton, MAX_UNROLLED, sizeOf, type State } from '../automaton.js';
import type { Outline } from '../outline.js';
import { failureGraphOf, nearerPart, type FailureGraph } from './failure-graph.js';
import { writeGraph } from './write-graph.js';

const MAX_LENGTH = 4000;
/** A counted repetition of more states than this is read as `*` or `+`. The next size is tried if a guard gets too long. */
const COUNTED_SIZES = [MAX_UNROLLED / 2, 20, 0];

type StatesIn = (automaton: Automaton) => State[];

/** Writes patterns that match only where a part of a pattern is sure to fail. */
export class FailureWriter {
  private readonly automata: Automaton[];

  constructor(private readonly outline: Outline) {
    this.automata = COUNTED_SIZES.map(
      (size) => new Automaton(outline, outline.root, (item) => loosened(item, size, outline)),
    );
  }

  /** Matches only where the pattern cannot match from this item on. In a lookahead, that is up to the lookahead's end. */
  from(item: Item): string | undefined {
    return this.write((automaton) => automaton.entries.get(item) ?? [], false);
  }

  /** Matches only a stretch of text in which no match of any of these items' alternatives can start. */
  throughout(firstItems: Item[]): string | undefined {
    return this.write((automaton) => firstItems.flatMap((item) => automaton.entries.get(item) ?? []), true);
  }

  private write(statesIn: StatesIn, restarts: boolean): string | undefined {
    for (const graph of this.graphs(statesIn, restarts)) {
      const pattern = writeGraph(graph, this.outline.alphabet, MAX_LENGTH);
      if (pattern) return pattern;
    }
    return undefined;
  }

  /** Yields ever simpler graphs, each of which sees fewer failures than the one before. */
  private *graphs(statesIn: StatesIn, restarts: boolean): Generator<FailureGraph> {
    let graph: FailureGraph = [];
    for (const automaton of this.automata) {
      const paths = { from: statesIn(automaton), success: automaton.success, restarts };
      if (paths.from.length > 0) yield (graph = failureGraphOf(paths, this.outline.alphabet));
    }
    while (graph.length > 1) yield (graph = nearerPart(graph));
  }
}

/** An item that matches all that the given one does, and that the automaton can see through. */
function loosened(item: Item, countedSize: number, outline: Outline): Item {
  if (item.type === 'group') return item.kind === 'atomic' ? { ...item, kind: 'plain' } : item;
  if (item.type !== 'repetition') return item;
  const isCounted = item.min > 1 || (item.max > 1 && item.max < Infinity);
  if (isCounted && sizeOf(item) > countedSize)
    return { ...item, min: Math.min(item.min, 1), max: Infinity, mode: 'greedy' };
  return outline.oneOf(item.item) === undefined ? { ...item, mode: 'greedy' } : item;
}
