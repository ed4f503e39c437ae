import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { minSumSize } from "../../../../src/codes/ldpc/decoder/min-sum.kernel.ts";
import type { MinSumSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import { largestOf } from "../../../../src/core/decoding/settings.ts";
import type { Target } from "../../../../targets/target.ts";

/** How a vector register is divided. */
export interface Lanes {
  readonly bits: 8 | 16;
  readonly laneBytes: number;
  readonly vectorBytes: number;
  readonly count: number;
  /** One bit for each lane, in hexadecimal. */
  readonly all: string;
}

/** Min-sum's numbers, as lanes use them. */
export interface Arithmetic {
  readonly lanes: Lanes;
  readonly llrMax: number;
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

export function lanesOf(target: Target, bits: 8 | 16): Lanes {
  const vectorBytes = target.vector === "avx2" ? 32 : 16;
  const laneBytes = bits / 8;
  const count = vectorBytes / laneBytes;
  return { bits, laneBytes, vectorBytes, count, all: `0x${(2 ** count - 1).toString(16)}` };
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
    lanes: lanesOf(target, bits),
    llrMax,
    posteriorMin: ~most,
    posteriorMax: most,
    narrow: posteriorBits < bits,
    heavy: Uint8Array.from(reach, (size) => Number(size >= most)),
    cap,
    sixteenths: sixteenths % 16,
    offset,
  };
}
