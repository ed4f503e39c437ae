import { getBit } from "../math/algebra/bits.kernel.ts";
import { clz, type i32, rotl } from "../math/fixed/intrinsics.ts";
import { nextRandom } from "../math/random.kernel.ts";

// Shards and checkpoints rest on these draws, and templates/simulation repeats them in vector code.

/** A sample is a uniform number of CELL_BITS + FINE_BITS bits. The fine ones are drawn only if they matter. */
export const CELL_BITS: i32 = 14;
export const FINE_BITS: i32 = 30;
/** Marks a cell that holds more than one value. */
export const SPLIT_CELL: i32 = -128;
/** Generators that run side by side, so that vector code can draw the same numbers. */
export const NOISE_LANES: i32 = 8;

/** The inverse of a distribution over -127..127. Edge e is the first number that gives more than e - 127. */
export interface NoiseTable {
  readonly cells: Int8Array;
  readonly edgeCell: Int32Array;
  readonly edgeFine: Int32Array;
}

/** The value of a sample in a split cell, by bisection over the 255 edges. */
export function refineNoise(table: NoiseTable, cell: i32, fine: i32): i32 {
  let passed: i32 = 0;
  for (let step: i32 = 128; step > 0; step >>= 1) {
    const edge: i32 = table.edgeCell[passed + step - 1] as i32;
    if (edge < cell || (edge === cell && (table.edgeFine[passed + step - 1] as i32) <= fine)) passed += step;
  }
  return passed - 127;
}

/** Writes a cell for each sample: a step of a lane's xoshiro128++ gives two. `cells` is a multiple of 16 long. */
export function drawCells(random: Int32Array, cells: Uint16Array): void {
  const mask: i32 = (1 << CELL_BITS) - 1;
  for (let lane: i32 = 0; lane < NOISE_LANES; lane++) {
    let s0: i32 = nextRandom(random);
    let s1: i32 = nextRandom(random);
    let s2: i32 = nextRandom(random);
    let s3: i32 = nextRandom(random);
    for (let index: i32 = lane << 1; index < cells.length; index += NOISE_LANES << 1) {
      const word: i32 = (rotl((s0 + s3) | 0, 7) + s0) | 0;
      const shifted: i32 = s1 << 9;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = rotl(s3, 11);
      cells[index] = word & mask;
      cells[index + 1] = (word >> 16) & mask;
    }
  }
}

/** Independent LLRs for a word of zeros. */
export function drawIndependent(
  table: NoiseTable,
  random: Int32Array,
  cells: Uint16Array,
  llr: Int8Array,
): void {
  drawCells(random, cells);
  for (let index: i32 = 0; index < llr.length; index++) {
    const cell: i32 = cells[index] as i32;
    const value: i32 = table.cells[cell] as i32;
    llr[index] = value === SPLIT_CELL ? refineNoise(table, cell, nextRandom(random) >>> 2) : value;
  }
}

/** LLRs for a word of zeros with exactly `count` flips. It places the rarer value, by rejection. */
export function drawFlips(count: i32, size: i32, random: Int32Array, llr: Int8Array): void {
  const mostFlip: boolean = count << 1 > llr.length;
  const common: i32 = mostFlip ? -size : size;
  const mask: i32 = (1 << (32 - clz(llr.length))) - 1;
  llr.fill(common);
  let left: i32 = mostFlip ? llr.length - count : count;
  while (left > 0) {
    const place: i32 = nextRandom(random) & mask;
    if (place < llr.length && (llr[place] as i32) === common) {
      llr[place] = -common;
      left--;
    }
  }
}

/** Turns the LLRs of a word of zeros into those of `codeword`. */
export function applyCodeword(codeword: Uint8Array, llr: Int8Array): void {
  for (let index: i32 = 0; index < llr.length; index++) {
    const sign: i32 = -getBit(codeword, index);
    llr[index] = ((llr[index] as i32) ^ sign) - sign;
  }
}
