import { FAILED } from "../../core/status.kernel.ts";
import { type FieldTables, fieldAdd, fieldMultiply } from "../../math/algebra/field.kernel.ts";
import { type SymbolCheck, updateSymbolCheck } from "../../math/algebra/symbol-check.kernel.ts";
import { cheapestValue } from "../../math/algebra/symbol-transform.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";
import { gatherDigits, type MessageDigits } from "./symbols.kernel.ts";

/** Costs this close are a tie, as in a frame of which nothing is known: 1/64 of a natural-log unit. */
const TIE: i32 = 16;

/** Beliefs are q costs an item, as in src/math/algebra/symbol-transform.kernel.ts. */
export interface FieldGraph {
  readonly field: FieldTables;
  /** Where each row of H starts among its entries. */
  readonly rowStart: Int32Array;
  /** The column of each entry. */
  readonly edgeColumn: Int32Array;
  /** The element of the field in each entry. */
  readonly edgeWeight: Uint8Array;
  readonly digits: MessageDigits;
  readonly iterations: i32;
  readonly earlyStop: boolean;
  /** By column: the beliefs, which start as the channel's, and the likeliest values. */
  readonly posteriors: Int32Array;
  readonly symbols: Uint8Array;
}

/** One layered round of sum-product, with the Fourier check nodes of Ratzer 2003, appendix H. */
function iterateField(graph: FieldGraph, check: SymbolCheck, messages: Int16Array): void {
  const q: i32 = check.order;
  const costs = check.costs;
  const posteriors = graph.posteriors;
  const exp = graph.field.exp;
  const log = graph.field.log;
  for (let row: i32 = 1; row < graph.rowStart.length; row++) {
    const first = graph.rowStart[row - 1] as i32;
    const end = graph.rowStart[row] as i32;
    for (let edge: i32 = first, at: i32 = 0; edge < end; edge++, at += q) {
      const column: i32 = Math.imul(graph.edgeColumn[edge] as i32, q);
      const own: i32 = Math.imul(edge, q);
      const turn = log[graph.edgeWeight[edge] as i32] as i32;
      for (let value: i32 = 0; value < q; value++) {
        const told: i32 = (posteriors[column + value] as i32) - (messages[own + value] as i32);
        posteriors[column + value] = told;
        costs[at + (exp[turn + (log[value] as i32)] as i32)] = told;
      }
    }
    updateSymbolCheck(check, end - first);
    for (let edge: i32 = first, at: i32 = 0; edge < end; edge++, at += q) {
      const column: i32 = Math.imul(graph.edgeColumn[edge] as i32, q);
      const own: i32 = Math.imul(edge, q);
      const turn = log[graph.edgeWeight[edge] as i32] as i32;
      for (let value: i32 = 0; value < q; value++) {
        const message = costs[at + (exp[turn + (log[value] as i32)] as i32)] as i32;
        messages[own + value] = message;
        posteriors[column + value] = (posteriors[column + value] as i32) + message;
      }
    }
  }
}

/** Decides every symbol and writes the message. True where they make a codeword and none rests on a tie. */
export function decideField(graph: FieldGraph, message: Uint8Array): boolean {
  const q: i32 = graph.field.order;
  const posteriors = graph.posteriors;
  const symbols = graph.symbols;
  let holds = true;
  for (let column: i32 = 0, at: i32 = 0; column < symbols.length; column++, at += q) {
    const best: i32 = cheapestValue(posteriors, at, q);
    const close: i32 = (posteriors[at + best] as i32) + TIE;
    symbols[column] = best;
    for (let value: i32 = 0; value < q; value++) {
      if ((posteriors[at + value] as i32) <= close && value !== best) holds = false;
    }
  }
  for (let row: i32 = 1, edge: i32 = 0; holds && row < graph.rowStart.length; row++) {
    let sum: i32 = 0;
    for (; edge < (graph.rowStart[row] as i32); edge++) {
      const symbol = symbols[graph.edgeColumn[edge] as i32] as i32;
      sum = fieldAdd(graph.field, sum, fieldMultiply(graph.field, graph.edgeWeight[edge] as i32, symbol));
    }
    holds = sum === 0;
  }
  return gatherDigits(graph.digits, symbols, message) && holds;
}

/** Decodes from the channel's costs in `posteriors`. Returns the iterations, or -1. */
export function decodeField(
  graph: FieldGraph,
  check: SymbolCheck,
  messages: Int16Array,
  message: Uint8Array,
): i32 {
  messages.fill(0);
  for (let used: i32 = 1; used <= graph.iterations; used++) {
    iterateField(graph, check, messages);
    if ((graph.earlyStop || used === graph.iterations) && decideField(graph, message)) return used;
  }
  return FAILED;
}
