import { createReception, type Room, receive } from "../../../../src/codes/fountain/erasure/reception.ts";
import { sum, upTo } from "../../../../src/math/numeric/arrays.ts";
import { Random } from "../../../../src/math/random.ts";
import { roundUp } from "../../../plan/integers.ts";
import type { Rows } from "./rows.ts";

type Loss = (place: number, draw: number) => boolean;

/** Past this, dense elimination would outweigh the peeling. */
const MOST_INACTIVE = 4096;
/** Whether each trial loses a source symbol, by its place from 0 to 1 and a draw. Bursts are the worst for systematic LT. */
const LOSSES: readonly Loss[] = [
  () => true,
  (_, draw) => draw < 0.6,
  (_, draw) => draw < 0.3,
  (_, draw) => draw < 0.1,
  (place) => place < 0.8,
  (place) => place > 0.6,
];
const MARGIN = 32;

/** What the first k symbols of a session took. */
interface Trial extends Room {
  readonly deficit: number;
}

function trial({ graph }: Rows, lost: Loss, seed: number): Trial | undefined {
  const { sources, systematic, fixedRows, columns } = graph;
  const random = new Random(seed, 7);
  const indexes = upTo(sources).map((source) =>
    systematic && !lost(source / sources, random.below(1000) / 1000) ? source : (1 + seed) * sources + source,
  );
  const edges = sum(upTo(fixedRows).map(graph.listFixed)) + sum(indexes.map(graph.listSymbol));
  const room = { symbols: sources, edges, inactive: Math.min(columns, MOST_INACTIVE) };
  const { ordered, needed, substitution } = receive(createReception(graph, room), indexes);
  return ordered ? { ...room, inactive: substitution.dense.sparse.inactive, deficit: needed } : undefined;
}

/**
 * The most that some seeded sessions take, and a wide margin. `usual` is without that margin. Undefined where the
 * code does not suit peeling.
 */
export function roomFor(rows: Rows): { readonly room: Room; readonly usual: Room } | undefined {
  const { sources, columns } = rows.graph;
  const trials = LOSSES.map((lost, seed) => trial(rows, lost, seed)).filter((one) => one !== undefined);
  if (trials.length < LOSSES.length) return undefined;
  const most = (figure: keyof Trial): number => Math.max(...trials.map((one) => one[figure]));
  const usual = { symbols: sources, edges: most("edges"), inactive: most("inactive") };
  // Each symbol that is kept after the first k lowers the deficit.
  const symbols = sources + Math.min(columns, 2 * most("deficit") + MARGIN);
  const edges = Math.ceil((1.1 * usual.edges * symbols) / sources) + 8 * rows.mostDegree;
  return {
    usual,
    room: { symbols, edges, inactive: Math.min(columns, roundUp(1.5 * usual.inactive + MARGIN / 2, 32)) },
  };
}

/** The symbols that are added up to solve every column. */
export function substitutionTerms({ graph }: Rows, { edges, inactive }: Room): number {
  return (
    2 * edges + inactive * (inactive / 2 + 4 * graph.checks) + (graph.checks > 0 ? 8 * graph.columns : 0)
  );
}

/** On a 32-bit core, for a session whose symbols of `symbolBytes` are solved in pieces of `pieceBytes`. */
export function sessionInstructions(rows: Rows, room: Room, symbolBytes: number, pieceBytes: number): number {
  const { graph } = rows;
  const { edges, inactive } = room;
  const terms = substitutionTerms(rows, room);
  const pieces = Math.ceil(symbolBytes / pieceBytes);
  const ordering = 900 * graph.columns + edges * (110 + inactive / 4) + 3 * inactive * graph.columns;
  return (
    ordering +
    pieces * (terms * (30 + 1.5 * pieceBytes) + 400 * graph.columns) +
    45 * symbolBytes * graph.sources
  );
}
