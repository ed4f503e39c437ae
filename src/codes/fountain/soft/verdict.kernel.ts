import { xorBit } from "../../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";
import { chanceOfOne, fixedLog, LOG_SHIFT, PROBABILITY_ONE } from "../../../math/fixed/logarithm.kernel.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";
import { type FountainShape, KIND_SYSTEMATIC_LT } from "../rows.kernel.ts";
import type { FountainGraph } from "./graph.kernel.ts";
import { sumOfRow } from "./graph.kernel.ts";
import {
  type BitPlane,
  FINE_SHIFT,
  WEIGHT_ONE,
  type WeightTables,
  weightOfLlr,
} from "./sum-product.kernel.ts";

/** A weight is near twice the chance that a bit is wrong, so this allows an eighth of a wrong bit. */
export const DOUBT_LIMIT: i32 = WEIGHT_ONE >> 2;
/** Evidence is counted in 1/64 of a natural-log unit. This is half a bit. */
export const EVIDENCE_A_BIT: i32 = 22;
export const EVIDENCE_SHIFT: i32 = 4;
/** No input counts as surer than this, so that overconfident LLRs do not sink a good word. */
export const EVIDENCE_CAP: i32 = 4 << LOG_SHIFT;

/** The belief in source bit `index`. For systematic LT the graph starts with the source rows. */
export function sourceLlr(shape: FountainShape, plane: BitPlane, index: i32): i32 {
  if (shape.kind !== KIND_SYSTEMATIC_LT) return plane.posteriors[index] as i32;
  return ((plane.channel[index] as i32) << FINE_SHIFT) + (plane.extrinsic[index] as i32);
}

/** XORs the plane's decisions into bit `bit` of each symbol of `bits` bits. */
export function readBitPlane(
  shape: FountainShape,
  plane: BitPlane,
  message: Uint8Array,
  bit: i32,
  bits: i32,
): void {
  for (let index: i32 = 0; index < shape.sources; index++) {
    xorBit(message, Math.imul(index, bits) + bit, sourceLlr(shape, plane, index) >>> 31);
  }
}

/** Leaves in `shares` the columns that the decided source bits give: 0 or 1 each. */
export function decideColumns(shape: FountainShape, graph: FountainGraph, plane: BitPlane): void {
  for (let column: i32 = 0; column < shape.columns; column++) {
    plane.shares[column] = sourceLlr(shape, plane, column) >>> 31;
    if (shape.kind === KIND_SYSTEMATIC_LT) plane.shares[column] = sumOfRow(graph, plane.shares, column);
  }
}

/** Stops counting once past the limit. Negative where a bit is wholly unknown. */
export function doubtOfPlane(shape: FountainShape, tables: WeightTables, plane: BitPlane): i32 {
  let doubt: i32 = 0;
  for (let index: i32 = 0; index < shape.sources; index++) {
    const llr: i32 = sourceLlr(shape, plane, index);
    if (llr === 0) return -1;
    if (doubt <= DOUBT_LIMIT) doubt += weightOfLlr(tables.weights, llr);
  }
  return doubt;
}

/** How much likelier an input makes a decision than a coin would. `support` is its LLR for that decision. */
export function evidenceOf(support: i32): i32 {
  const chance: i32 = chanceOfOne(clip(-support, EVIDENCE_CAP));
  return (fixedLog(chance) - fixedLog(PROBABILITY_ONE >> 1)) >> EVIDENCE_SHIFT;
}

/**
 * The stop rule. Noisy symbols satisfy no check, so a word that differs from what arrived is accepted on two
 * conditions. The precode holds, or without one, little doubt is left. And the word explains what arrived far
 * better than chance does, which a word found in noise would not.
 */
export function isPlaneDecoded(
  shape: FountainShape,
  graph: FountainGraph,
  tables: WeightTables,
  plane: BitPlane,
): boolean {
  const doubt: i32 = doubtOfPlane(shape, tables, plane);
  if (doubt < 0) return false;
  decideColumns(shape, graph, plane);
  for (let row: i32 = 0; row < graph.checks; row++)
    if (sumOfRow(graph, plane.shares, row) !== 0) return false;
  let evidence: i32 = 0;
  let exact: boolean = true;
  for (let row: i32 = graph.checks; row < graph.rows; row++) {
    const heard = plane.channel[row] as i32;
    const support: i32 = Math.imul(
      sumOfRow(graph, plane.shares, row) === 0 ? heard : -heard,
      tables.inputStep,
    );
    if (support < 0 && graph.checks === 0 && doubt > DOUBT_LIMIT) return false;
    if (support < 0) exact = false;
    evidence += evidenceOf(support);
  }
  return exact || evidence >= Math.imul(shape.sources, EVIDENCE_A_BIT);
}
