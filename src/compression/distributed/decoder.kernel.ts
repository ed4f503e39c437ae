import type { FountainGraph } from "../../codes/fountain/soft/graph.kernel.ts";
import { sumOfRow } from "../../codes/fountain/soft/graph.kernel.ts";
import {
  type BitPlane,
  clearBitPlane,
  FINE_SHIFT,
  type WeightTables,
} from "../../codes/fountain/soft/sum-product.kernel.ts";
import { encodeTriangular, type TriangularPlan } from "../../codes/ldpc/encoder/triangular.kernel.ts";
import { getBit, setBit } from "../../math/algebra/bits.kernel.ts";
import { crcByte } from "../../math/algebra/crc.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";
import { SURE_INPUT } from "../symbols.kernel.ts";
import { crcOfReading, findColumns, type StreamPlan } from "./stream.kernel.ts";

const KNOWN: i32 = 2;

/** Sum-product on the start of a stream. The priors of the reading's bits are the first entries of `plane.channel`. */
export interface StreamDecoder {
  readonly plan: StreamPlan;
  /** The reading's rows, and then a check for each symbol that has come. */
  readonly graph: FountainGraph;
  readonly plane: BitPlane;
  readonly tables: WeightTables;
  /** From the value of every term to the reading. */
  readonly solver: TriangularPlan;
  /** By term: the sum of those before it, plus KNOWN, or 0 where the symbols do not tell. */
  readonly sums: Uint8Array;
  /** Scratch: a bit a term, and a flag a column. */
  readonly terms: Uint8Array;
  readonly odd: Uint8Array;
  /** The best guess so far. */
  readonly reading: Uint8Array;
}

function findSums(decoder: StreamDecoder, received: Uint8Array, bytes: i32): void {
  const plan = decoder.plan;
  decoder.sums.fill(0);
  decoder.sums[0] = KNOWN;
  for (let symbol: i32 = 0; symbol < (bytes - plan.crcBytes) << 3; symbol++) {
    const bit: i32 = getBit(received, (plan.crcBytes << 3) + symbol);
    decoder.sums[plan.ends[symbol] as i32] = (decoder.sums[plan.firsts[symbol] as i32] as i32) ^ bit;
  }
}

/** Adds the sum of the plan's rows from `first` up to `end`. A column that two of them hold cancels. */
function appendSum(decoder: StreamDecoder, first: i32, end: i32): void {
  const from = decoder.plan.graph;
  const graph = decoder.graph;
  const odd = decoder.odd;
  const last = from.rowStart[end] as i32;
  for (let edge = from.rowStart[first] as i32; edge < last; edge++) {
    const column = from.edgeColumn[edge] as i32;
    odd[column] = (odd[column] as i32) ^ 1;
  }
  let next = graph.rowStart[graph.rows] as i32;
  for (let edge = from.rowStart[first] as i32; edge < last; edge++) {
    const column = from.edgeColumn[edge] as i32;
    if ((odd[column] as i32) !== 0) graph.edgeColumn[next++] = column;
    odd[column] = 0;
  }
  graph.rows++;
  graph.rowStart[graph.rows] = next;
}

/** Starts on the first `bytes` of a stream. A symbol that splits an earlier one's range gives two lighter checks. */
export function hearStream(decoder: StreamDecoder, received: Uint8Array, bytes: i32): void {
  const bits: i32 = decoder.plan.bits;
  findSums(decoder, received, bytes);
  decoder.graph.rows = 0;
  decoder.graph.rowStart[0] = 0;
  for (let row: i32 = 0; row < bits; row++) appendSum(decoder, row, row + 1);
  let first: i32 = 0;
  for (let end: i32 = 1; end < decoder.sums.length; end++) {
    const sum = decoder.sums[end] as i32;
    if (sum === 0) continue;
    decoder.plane.channel[decoder.graph.rows] =
      sum === (decoder.sums[first] as i32) ? SURE_INPUT : -SURE_INPUT;
    appendSum(decoder, bits + first, bits + end);
    first = end;
  }
  clearBitPlane(decoder.plane);
}

/** Brings `reading` up to date, and says whether it changed. */
export function decideReading(decoder: StreamDecoder): boolean {
  const plane = decoder.plane;
  let changed: i32 = 0;
  for (let index: i32 = 0; index < decoder.plan.bits; index++) {
    const bit: i32 = (((plane.channel[index] as i32) << FINE_SHIFT) + (plane.extrinsic[index] as i32)) >>> 31;
    changed |= bit ^ getBit(decoder.reading, index);
    setBit(decoder.reading, index, bit);
  }
  return changed !== 0;
}

/** Whether `reading` gives every symbol that was heard, and the CRC that `received` starts with. */
export function fitsStream(decoder: StreamDecoder, received: Uint8Array): boolean {
  const plan = decoder.plan;
  findColumns(plan, decoder.reading);
  for (let row: i32 = plan.bits; row < decoder.graph.rows; row++) {
    if (sumOfRow(decoder.graph, plan.columns, row) !== (decoder.plane.channel[row] as i32) >>> 31)
      return false;
  }
  const crc: i32 = crcOfReading(plan, decoder.reading);
  for (let index: i32 = 0; index < plan.crcBytes; index++) {
    if ((received[index] as i32) !== crcByte(crc, index)) return false;
  }
  return true;
}

/** Whether so many bytes hold every symbol, and so fix the reading with no side information. */
export function isWholeStream(plan: StreamPlan, bytes: i32): boolean {
  return (bytes - plan.crcBytes) << 3 === plan.ends.length;
}

/** Finds `reading` by algebra alone, once a whole stream has been heard. */
export function solveStream(decoder: StreamDecoder): void {
  for (let term: i32 = 0; term < decoder.plan.ends.length; term++) {
    setBit(decoder.terms, term, (decoder.sums[term] as i32) ^ (decoder.sums[term + 1] as i32));
  }
  encodeTriangular(decoder.solver, decoder.terms, decoder.reading);
}
