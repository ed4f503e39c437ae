import { abs, clz, type i32, max, min } from "../../../math/fixed/intrinsics.ts";
import type { FountainGraph } from "./graph.kernel.ts";

/** Messages have two more fraction bits than the input, since an LT decoder starts from very faint ones. */
export const FINE_SHIFT: i32 = 2;
/** The weight of a size that is 1 in natural-log units of Gallager's f. */
export const WEIGHT_ONE: i32 = 0x400000;
/** The bits after its leading one by which a weight is looked up. */
export const WEIGHT_MANTISSA: i32 = 5;
/** Sums of weights stop here. Even less the heaviest weight, it gives a message of 0. */
export const WEIGHT_LIMIT: i32 = 0x40000000;

/** Gallager's f(x) = ln coth(x/2), which is its own inverse, in both directions. */
export interface WeightTables {
  /** By size. The last entry is 0, and stands for every larger size. */
  readonly weights: Int32Array;
  /** By the place of a weight's leading one, and the bits after it. */
  readonly sizes: Int16Array;
  /** One step of the input, with the fraction bits of a logarithm. */
  readonly inputStep: i32;
}

/** What sum-product knows of one bit of every symbol. All but `channel` is in fine steps. */
export interface BitPlane {
  /** By row. A check's entry is not read. */
  readonly channel: Int8Array;
  /** By row: what the other rows said of its sum, at its last update. */
  readonly extrinsic: Int16Array;
  /** By edge: each row's last message to each of its columns. */
  readonly messages: Int16Array;
  /** By column: the exact sum of its messages. */
  readonly posteriors: Int32Array;
  /** Scratch, one element a column. */
  readonly shares: Int32Array;
}

export function weightOfLlr(weights: Int32Array, llr: i32): i32 {
  return weights[min(abs(llr), weights.length - 1)] as i32;
}

/** `sign` is negative or not. */
function llrOfWeight(sizes: Int16Array, weight: i32, sign: i32): i32 {
  const shift: i32 = max(0, 31 - WEIGHT_MANTISSA - clz(weight));
  const size = sizes[(shift << WEIGHT_MANTISSA) + (weight >> shift)] as i32;
  return (size ^ (sign >> 31)) - (sign >> 31);
}

export function clearBitPlane(plane: BitPlane): void {
  plane.extrinsic.fill(0);
  plane.messages.fill(0);
  plane.posteriors.fill(0);
}

/** One layered round of Ndzana 2009, Algorithm 5, with the product of tanh taken as a sum of weights. */
export function iterateBitPlane(graph: FountainGraph, tables: WeightTables, plane: BitPlane): void {
  const edgeColumn = graph.edgeColumn;
  const weights = tables.weights;
  const sizes = tables.sizes;
  const posteriors = plane.posteriors;
  const messages = plane.messages;
  const shares = plane.shares;
  for (let row: i32 = 0; row < graph.rows; row++) {
    const first = graph.rowStart[row] as i32;
    const end = graph.rowStart[row + 1] as i32;
    let total: i32 = 0;
    let signs: i32 = 0;
    for (let edge: i32 = first; edge < end; edge++) {
      const told = (posteriors[edgeColumn[edge] as i32] as i32) - (messages[edge] as i32);
      const share = weightOfLlr(weights, told);
      shares[edge - first] = share;
      total = min(WEIGHT_LIMIT, total + share);
      signs ^= told;
    }
    plane.extrinsic[row] = llrOfWeight(sizes, total, signs);
    if (row >= graph.checks) {
      const heard = (plane.channel[row] as i32) << FINE_SHIFT;
      total += weightOfLlr(weights, heard);
      signs ^= heard;
    }
    for (let edge: i32 = first; edge < end; edge++) {
      const column = edgeColumn[edge] as i32;
      const told = (posteriors[column] as i32) - (messages[edge] as i32);
      const message = llrOfWeight(sizes, total - (shares[edge - first] as i32), signs ^ told);
      messages[edge] = message;
      posteriors[column] = told + message;
    }
  }
}
