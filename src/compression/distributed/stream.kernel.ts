import type { FountainGraph } from "../../codes/fountain/soft/graph.kernel.ts";
import { sumOfRow } from "../../codes/fountain/soft/graph.kernel.ts";
import { getBit, xorBit } from "../../math/algebra/bits.kernel.ts";
import { crcByte, crcOfBits } from "../../math/algebra/crc.kernel.ts";
import type { i32 } from "../../math/fixed/intrinsics.ts";

/** What a sensor sends for a reading: its CRC, and then symbols of one bit, each the sum of a range of terms. */
export interface StreamPlan {
  /** Of a reading, and of its intermediate bits, which are the columns. */
  readonly bits: i32;
  readonly crcBytes: i32;
  /** At the top of the word. */
  readonly crcPolynomial: i32;
  /** Where the stream ends, which may be before its symbols do. */
  readonly bytes: i32;
  /** A row for each bit of the reading, which holds that column and earlier ones, and then one for each term. */
  readonly graph: FountainGraph;
  /** By symbol: its terms, without `end`. Each `first` is 0 or an earlier symbol's `end`. */
  readonly firsts: Int32Array;
  /** By symbol: where its terms end. */
  readonly ends: Int32Array;
  /** Scratch: 0 or 1 for each column. */
  readonly columns: Int32Array;
}

export function crcOfReading(plan: StreamPlan, reading: Uint8Array): i32 {
  return crcOfBits(plan.crcPolynomial, plan.crcBytes, reading, plan.bits);
}

export function findColumns(plan: StreamPlan, reading: Uint8Array): void {
  for (let column: i32 = 0; column < plan.bits; column++) {
    plan.columns[column] = getBit(reading, column);
    plan.columns[column] = sumOfRow(plan.graph, plan.columns, column);
  }
}

export function encodeReading(plan: StreamPlan, reading: Uint8Array, stream: Uint8Array): void {
  const crc: i32 = crcOfReading(plan, reading);
  stream.fill(0, 0, plan.bytes);
  for (let index: i32 = 0; index < plan.crcBytes; index++) stream[index] = crcByte(crc, index);
  findColumns(plan, reading);
  for (let symbol: i32 = 0; symbol < (plan.bytes - plan.crcBytes) << 3; symbol++) {
    for (let term = plan.firsts[symbol] as i32; term < (plan.ends[symbol] as i32); term++) {
      xorBit(stream, (plan.crcBytes << 3) + symbol, sumOfRow(plan.graph, plan.columns, plan.bits + term));
    }
  }
}
