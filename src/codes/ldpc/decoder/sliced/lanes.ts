// How the sliced decoders share a circulant's rows and columns among the lanes of 32-bit words. The order of their
// updates follows from it, so it is part of their arithmetic, and the same on every target.
import { InputError } from "../../../../input/errors.ts";
import type { LdpcLayout } from "../../../../math/matrix/layout.ts";
import type { QuasiCyclic } from "../../../../math/matrix/quasi-cyclic.ts";
import { upTo } from "../../../../math/numeric/arrays.ts";
import type { Lanes } from "./lanes.kernel.ts";

export const WORD_LANES = 32;

/** Interleaving is several times as fast as windows, and may take this many times their words. */
const MOST_SPREAD = 2;

/**
 * Where z has a divisor near 32, word w of a block holds places w, w + words and so on, as Keccak interleaves bits,
 * and a circulant is a rotation of each word. Otherwise a word holds 32 places in a row.
 */
export function lanesOf(z: number): Lanes {
  const packed = Math.ceil(z / WORD_LANES);
  const count = upTo(WORD_LANES + 1).findLast((lanes) => z % lanes === 0) as number;
  return z / count <= MOST_SPREAD * packed
    ? { z, count, blockWords: z / count, laneStep: z / count, wordStep: 1 }
    : { z, count: WORD_LANES, blockWords: packed, laneStep: 1, wordStep: WORD_LANES };
}

export function circulantsOf({ quasiCyclic }: LdpcLayout, decoder: string): QuasiCyclic {
  if (quasiCyclic !== undefined) return quasiCyclic;
  throw new InputError(
    `the ${decoder} decoder needs a quasi-cyclic code, and this H is not made of circulants. Use --decoder min-sum, or a code such as qc: or qc-staircase:.`,
  );
}

/** The checks of each block column's bits. */
export function blockDegrees({ blockColumns, blockRows }: QuasiCyclic): number[] {
  const degrees = Array<number>(blockColumns).fill(0);
  for (const { blockColumn } of blockRows.flat()) degrees[blockColumn] = (degrees[blockColumn] as number) + 1;
  return degrees;
}
