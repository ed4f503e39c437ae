import { xorBits } from "../../../math/algebra/bits.kernel.ts";
import { cheapestValue } from "../../../math/algebra/symbol-transform.kernel.ts";
import { type i32, min, within } from "../../../math/fixed/intrinsics.ts";
import { fixedExp, fixedLog, PROBABILITY_ONE } from "../../../math/fixed/logarithm.kernel.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";
import { type FountainShape, KIND_SYSTEMATIC_LT } from "../rows.kernel.ts";
import { type FountainGraph, sumOfRow } from "../soft/graph.kernel.ts";
import { EVIDENCE_CAP } from "../soft/verdict.kernel.ts";

/** An eighth of a wrong column, scaled as probabilities are. */
export const MOST_SYMBOL_DOUBT: i32 = 4096;
export const MOST_SYMBOL_EVIDENCE: i32 = 0x40000000;

/** What every decoder of whole symbols has. */
export interface SymbolFrame {
  readonly shape: FountainShape;
  readonly graph: FountainGraph;
  /** The values that a symbol can take, and its bits. */
  readonly order: i32;
  readonly bits: i32;
  readonly iterations: i32;
  readonly earlyStop: boolean;
  readonly llrScaleQ8: i32;
  readonly llrMax: i32;
  /** One step of an LLR, with the fraction bits of a logarithm. */
  readonly inputStep: i32;
  readonly evidenceNeeded: i32;
  /** By symbol and value: the cost of what arrived. */
  readonly heard: Int32Array;
  /** The decision on each column. */
  readonly values: Int32Array;
  /** The expected number of wrong columns, counted until it is too many. */
  doubt: i32;
  /** Whether a column has two values that are equally likely. */
  tied: boolean;
}

/** The costs of symbols whose bits are independent. */
export function hearSymbolBits(frame: SymbolFrame, llr: Int8Array): void {
  for (let index: i32 = 0; index < frame.heard.length; index++) {
    const first: i32 = Math.imul(index >> frame.bits, frame.bits);
    let cost: i32 = 0;
    for (let bit: i32 = 0; bit < frame.bits; bit++) {
      if (((index >> (frame.bits - 1 - bit)) & 1) !== 0) cost += llr[first + bit] as i32;
    }
    frame.heard[index] = Math.imul(cost, frame.inputStep);
  }
}

export function beginSymbolDecisions(frame: SymbolFrame): void {
  frame.doubt = 0;
  frame.tied = false;
}

/** Decides a column from its costs, which start at `at`. */
export function decideSymbol(frame: SymbolFrame, column: i32, costs: Int32Array, at: i32): void {
  const best: i32 = cheapestValue(costs, at, frame.order);
  frame.values[column] = within(best, 0, frame.order - 1);
  for (let value: i32 = 0; value < frame.order; value++) {
    const excess: i32 = (costs[at + value] as i32) - (costs[at + best] as i32);
    if (value !== best) {
      if (excess === 0) frame.tied = true;
      frame.doubt = min(MOST_SYMBOL_DOUBT + 1, frame.doubt + fixedExp(excess));
    }
  }
}

/** The stop rule of the binary decoders, for whole symbols. */
export function areSymbolsDecoded(frame: SymbolFrame): boolean {
  const graph = frame.graph;
  const heard = frame.heard;
  if (frame.tied) return false;
  for (let row: i32 = 0; row < graph.checks; row++)
    if (sumOfRow(graph, frame.values, row) !== 0) return false;
  const cap: i32 = EVIDENCE_CAP + fixedLog(frame.order);
  const chance: i32 = fixedLog(PROBABILITY_ONE << frame.bits);
  let evidence: i32 = 0;
  let exact: boolean = true;
  for (let row: i32 = graph.checks, at: i32 = 0; row < graph.rows; row++, at += frame.order) {
    const least = heard[at + cheapestValue(heard, at, frame.order)] as i32;
    const cost: i32 = (heard[at + sumOfRow(graph, frame.values, row)] as i32) - least;
    if (cost > 0 && graph.checks === 0 && frame.doubt > MOST_SYMBOL_DOUBT) return false;
    if (cost > 0) exact = false;
    let sum: i32 = 0;
    for (let value: i32 = 0; value < frame.order; value++)
      sum += fixedExp(min(cap, (heard[at + value] as i32) - least));
    evidence = clip(evidence + chance - fixedLog(sum) - min(cap, cost), MOST_SYMBOL_EVIDENCE);
  }
  return exact || evidence >= frame.evidenceNeeded;
}

/** For systematic LT, the graph starts with the source rows. */
export function readSourceSymbols(frame: SymbolFrame, message: Uint8Array): void {
  const systematic: boolean = frame.shape.kind === KIND_SYSTEMATIC_LT;
  const count: i32 = systematic ? min(frame.shape.sources, frame.graph.rows) : frame.shape.sources;
  message.fill(0);
  for (let index: i32 = 0; index < count; index++) {
    const value: i32 = systematic ? sumOfRow(frame.graph, frame.values, index) : (frame.values[index] as i32);
    xorBits(message, Math.imul(index, frame.bits), frame.bits, value);
  }
}
