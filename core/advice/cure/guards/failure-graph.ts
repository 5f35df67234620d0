import type { Alphabet, Letters } from '../alphabet.js';
import { afterReading, idsOf, stepsFrom, type State } from '../automaton.js';

/**
 * A deterministic automaton that reads a text up to the point where every path of a pattern has failed. It starts at node
 * 0. Each node has a target for each letter of the alphabet, and a last one for the end of the text. A target is another
 * node, `FAILED`, or `MAY_MATCH`.
 */
export type FailureGraph = number[][];

export const FAILED = -1;
export const MAY_MATCH = -2;

export interface Paths {
  from: State[];
  success: State;
  /** The paths also start anew at each later character, as the attempts of a search do. */
  restarts: boolean;
}

const MAX_NODES = 600;

/** Follows all paths at once. Whatever the pattern's automaton cannot decide counts as a possible match. */
export function failureGraphOf({ from, success, restarts }: Paths, alphabet: Alphabet): FailureGraph {
  const nodes: { states: State[]; before?: Letters }[] = [{ states: from }];
  const numbers = new Map<string, number>();
  const numberOf = (states: State[], before: Letters): number => {
    const key = `${idsOf(states)} ${before}`;
    if (!numbers.has(key) && nodes.length < MAX_NODES) numbers.set(key, nodes.push({ states, before }) - 1);
    return numbers.get(key) ?? MAY_MATCH;
  };

  const graph: FailureGraph = [];
  for (const { states, before } of nodes) {
    const targets = [...alphabet.letters, 0n].map((letter) => {
      const reached = new Set(states);
      for (const state of reached)
        stepsFrom(state, before, letter, true).forEach((next) => reached.add(next));
      const next = afterReading(reached, letter, [success]);
      if (reached.has(success) || next.includes(success)) return MAY_MATCH;
      return next.length === 0
        ? FAILED
        : numberOf(restarts ? [...next, ...from] : next, alphabet.kindOf(letter));
    });
    graph.push(targets);
  }
  return minimized(graph);
}

/** Keeps the two thirds of the nodes that are nearest to the start. A text that leads beyond them may match. */
export function nearerPart(graph: FailureGraph): FailureGraph {
  const kept = graph.slice(0, Math.floor((graph.length * 2) / 3));
  return minimized(
    kept.map((targets) => targets.map((target) => (target < kept.length ? target : MAY_MATCH))),
  );
}

/** Merges the nodes that no text tells apart, by Moore's algorithm. They keep their order. */
function minimized(graph: FailureGraph): FailureGraph {
  let merged = graph.map(() => 0);
  for (let count = 1; ;) {
    const rows = graph.map((targets) => targets.map((target) => merged[target] ?? target));
    const keys = rows.map((row, node) => `${merged[node]} ${row.join()}`);
    const numbers = new Map([...new Set(keys)].map((key, number) => [key, number]));
    if (numbers.size === count) return [...numbers.keys()].map((key) => rows[keys.indexOf(key)] as number[]);
    merged = keys.map((key) => numbers.get(key) as number);
    count = numbers.size;
  }
}
