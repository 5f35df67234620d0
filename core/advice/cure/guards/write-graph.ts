import type { Alphabet, Letters } from '../alphabet.js';
import { writeLetters } from '../write-class.js';
import { FAILED, MAY_MATCH, type FailureGraph } from './failure-graph.js';

/**
 * Writes a failure graph as a pattern, by state elimination: each node in turn is removed, and the ways through it become
 * longer edges between its neighbours. The graph is deterministic, so a loop never has to give an iteration back. All
 * loops are therefore possessive, and the pattern runs in linear time and constant memory.
 */

/** The alternative patterns that lead from one node to another. */
type Edge = string[];
/** A node's edges, by the node that they lead to. */
type Exits = Map<number, Edge>;

const START = -3;

/** Returns `undefined` if no text leads to failure, or if the pattern would be longer than `maxLength`. */
export function writeGraph(graph: FailureGraph, alphabet: Alphabet, maxLength: number): string | undefined {
  const nodes = new Map(graph.map((targets, node) => [node, exitsOf(targets, alphabet)]));
  const start: Exits = new Map([[0, ['']]]);
  const left = new Set(nodes.keys());
  nodes.set(START, start);
  while (left.size > 0) {
    const growths = [...left].map((node) => ({ node, growth: growthWithout(node, nodes) }));
    const { node, growth } = growths.reduce((least, own) => (own.growth < least.growth ? own : least));
    if (growth > maxLength) return undefined;
    eliminate(node, nodes);
    left.delete(node);
  }
  const pattern = start.get(FAILED);
  return pattern && lengthOf(pattern) <= maxLength ? grouped(pattern) : undefined;
}

/** A class that cannot be written is left out. That only makes the pattern see fewer failures. */
function exitsOf(targets: number[], alphabet: Alphabet): Exits {
  const edges: Exits = new Map();
  for (const target of new Set(targets)) {
    if (target === MAY_MATCH) continue;
    const letters = alphabet.letters.reduce(
      (all: Letters, letter, index) => (targets[index] === target ? all | letter : all),
      0n,
    );
    const written = [
      letters ? writeLetters(letters, alphabet) : undefined,
      targets.at(-1) === target ? '\\z' : undefined,
    ];
    const edge = written.filter((text) => text !== undefined);
    if (edge.length > 0) edges.set(target, edge);
  }
  return edges;
}

function eliminate(node: number, nodes: Map<number, Exits>): void {
  const exits = nodes.get(node) as Exits;
  const loop = exits.get(node);
  const rounds = loop ? `${isOneCharacter(loop) ? loop.join('') : `(?:${loop.join('|')})`}*+` : '';
  exits.delete(node);
  nodes.delete(node);
  for (const edges of nodes.values()) {
    const entry = edges.get(node);
    if (!entry) continue;
    edges.delete(node);
    for (const [target, exit] of exits)
      edges.set(target, [...(edges.get(target) ?? []), grouped(entry) + rounds + grouped(exit)]);
  }
}

/** About how much longer the pattern gets if a node is eliminated, as its edges are then copied. */
function growthWithout(node: number, nodes: Map<number, Exits>): number {
  const own = nodes.get(node) as Exits;
  const entries = [...nodes.values()].filter((edges) => edges !== own && edges.has(node));
  const exits = [...own].filter(([target]) => target !== node);
  return (
    lengthOf(entries.flatMap((edges) => edges.get(node) ?? [])) * (exits.length - 1) +
    lengthOf(exits.flatMap(([, edge]) => edge)) * (entries.length - 1) +
    lengthOf(own.get(node) ?? []) * (entries.length * exits.length - 1)
  );
}

function lengthOf(edge: Edge): number {
  return edge.reduce((sum, { length }) => sum + length + 1, 0);
}

function grouped(edge: Edge): string {
  return edge.length > 1 ? `(?:${edge.join('|')})` : edge.join('');
}

function isOneCharacter(edge: Edge): boolean {
  return /^(?:\\?.|\[(?:\\.|[^\\\]])+\])$/.test(edge.join('|'));
}
