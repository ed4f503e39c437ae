import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { minSumSize } from "../../../../src/codes/ldpc/decoder/min-sum.kernel.ts";
import type { MinSumSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import { largestOf } from "../../../../src/core/decoding/settings.ts";
import type { Target, VectorSet } from "../../../../targets/target.ts";

/** How a vector register is divided. */
export interface Lanes {
  readonly set: VectorSet;
  readonly bits: 8 | 16;
  readonly laneBytes: number;
  readonly vectorBytes: number;
  readonly count: number;
  /** The type that has a bit for each lane, and all those bits in hexadecimal. */
  readonly setType: "uint32_t" | "uint64_t";
  readonly all: string;
}

/** Min-sum's numbers, as lanes use them. */
export interface Arithmetic {
  readonly lanes: Lanes;
  readonly llrMax: number;
  /** Whether a byte can be above `llrMax`. */
  readonly clipsAbove: boolean;
  readonly posteriorMin: number;
  readonly posteriorMax: number;
  /** Whether a posterior is narrower than its lane. */
  readonly narrow: boolean;
  /** By column: 1 where the posterior can reach full scale. No other needs the test for freezing. */
  readonly heavy: Uint8Array;
  /** The least size that corrects to `checkMax`. Capping minima at it saves capping every message. */
  readonly cap: number;
  /** 0 where messages are not normalised. */
  readonly sixteenths: number;
  readonly offset: number;
}

const VECTOR_BYTES: Readonly<Record<VectorSet, number>> = { avx2: 32, avx512: 64, neon: 16, simd128: 16 };

export function lanesOf(set: VectorSet, bits: 8 | 16): Lanes {
  const vectorBytes = VECTOR_BYTES[set];
  const laneBytes = bits / 8;
  const count = vectorBytes / laneBytes;
  const setType = count > 32 ? "uint64_t" : "uint32_t";
  return { set, bits, laneBytes, vectorBytes, count, setType, all: `0x${"f".repeat(count / 4)}` };
}

export function minSumArithmetic(graph: Graph, settings: MinSumSettings, target: Target): Arithmetic {
  const { llrMax, posteriorBits, checkMax, offset } = settings;
  const sixteenths = 16 * settings.normalise;
  let cap = checkMax;
  while (minSumSize(cap, sixteenths, offset, checkMax) < checkMax) cap++;
  const bits = posteriorBits <= 8 && checkMax <= largestOf(8) && cap < 2 ** 8 ? 8 : 16;
  const most = largestOf(posteriorBits);
  const reach = new Int32Array(graph.columns);
  for (const column of graph.edgeColumn) reach[column] = (reach[column] as number) + checkMax;
  for (const column of graph.sentColumns) if (column >= 0) reach[column] = (reach[column] as number) + llrMax;
  return {
    lanes: lanesOf(target.vector ?? "simd128", bits),
    llrMax,
    clipsAbove: llrMax < largestOf(8),
    posteriorMin: ~most,
    posteriorMax: most,
    narrow: posteriorBits < bits,
    heavy: Uint8Array.from(reach, (size) => Number(size >= most)),
    cap,
    sixteenths: sixteenths % 16,
    offset,
  };
}
