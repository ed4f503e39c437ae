import { FAILED } from "../../../core/status.kernel.ts";
import { type SymbolCheck, updateSymbolCheck } from "../../../math/algebra/symbol-check.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";
import type { FountainGraph } from "../soft/graph.kernel.ts";
import { areSymbolsDecoded, beginSymbolDecisions, decideSymbol, type SymbolFrame } from "./frame.kernel.ts";

export interface HadamardDecoder {
  readonly check: SymbolCheck;
  readonly messages: Int16Array;
  readonly posteriors: Int32Array;
}

/**
 * One layered round of sum-product over GF(2^m) (Ndzana 2009, Algorithm 7). Each array holds q costs an item:
 * `heard` by symbol, `messages` by edge and `posteriors` by column.
 */
export function iterateHadamard(
  graph: FountainGraph,
  check: SymbolCheck,
  heard: Int32Array,
  messages: Int16Array,
  posteriors: Int32Array,
): void {
  const q: i32 = check.order;
  const costs = check.costs;
  for (let row: i32 = 0; row < graph.rows; row++) {
    const first = graph.rowStart[row] as i32;
    const degree = (graph.rowStart[row + 1] as i32) - first;
    const own: i32 = Math.imul(first, q);
    const size: i32 = Math.imul(degree, q);
    for (let at: i32 = 0, edge: i32 = first; at < size; at += q, edge++) {
      const column: i32 = Math.imul(graph.edgeColumn[edge] as i32, q);
      for (let value: i32 = 0; value < q; value++) {
        const told = (posteriors[column + value] as i32) - (messages[own + at + value] as i32);
        posteriors[column + value] = told;
        costs[at + value] = told;
      }
    }
    if (row >= graph.checks) {
      const symbol: i32 = Math.imul(row - graph.checks, q);
      for (let value: i32 = 0; value < q; value++) costs[size + value] = heard[symbol + value] as i32;
    }
    updateSymbolCheck(check, row < graph.checks ? degree : degree + 1);
    for (let at: i32 = 0, edge: i32 = first; at < size; at += q, edge++) {
      const column: i32 = Math.imul(graph.edgeColumn[edge] as i32, q);
      for (let value: i32 = 0; value < q; value++) {
        messages[own + at + value] = costs[at + value] as i32;
        posteriors[column + value] = (posteriors[column + value] as i32) + (costs[at + value] as i32);
      }
    }
  }
}

export function decodeHadamard(frame: SymbolFrame, decoder: HadamardDecoder): i32 {
  decoder.messages.fill(0);
  decoder.posteriors.fill(0);
  for (let iteration: i32 = 1; iteration <= frame.iterations; iteration++) {
    iterateHadamard(frame.graph, decoder.check, frame.heard, decoder.messages, decoder.posteriors);
    if (frame.earlyStop || iteration === frame.iterations) {
      beginSymbolDecisions(frame);
      for (let column: i32 = 0; column < frame.shape.columns; column++)
        decideSymbol(frame, column, decoder.posteriors, column << frame.bits);
      if (areSymbolsDecoded(frame)) return iteration;
    }
  }
  return FAILED;
}
