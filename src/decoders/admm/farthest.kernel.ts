import { divide, type i32 } from "../../math/fixed/intrinsics.ts";
import { type Admm, beginAdmm, countFailures, finishAdmm, stepAdmm, sumColumnCosts } from "./admm.kernel.ts";

/**
 * Minimum-or-maximum-distance decoding (Cohen 2008, section 5.2). The farthest codeword is the one nearest to the
 * complement of what arrived, which is side -1.
 */
export interface BothSides {
  readonly admm: Admm;
  readonly iterations: i32;
  readonly earlyStop: boolean;
  /** The nearest wins unless it is more than this many flips farther from its own side: eq. 2.2, with 2 d0 - n. */
  readonly lead: i32;
  /** The most checks that one flip can fail. */
  readonly mostChecks: i32;
  /** Lemma 1: with the word of ones in the code, the two sides mirror each other, and one search is enough. */
  readonly mirrored: boolean;
}

/** Returns the iterations used, or -1. */
function searchSide(sides: BothSides, llr: Int8Array, side: i32): i32 {
  let used: i32 = 0;
  let decoded = false;
  beginAdmm(sides.admm, llr, side);
  for (; used < sides.iterations && !(decoded && sides.earlyStop); used++) decoded = stepAdmm(sides.admm);
  return decoded ? used : -1;
}

/** Twice the flips between a codeword and its side, with the lead set against the far one. No two sides tie. */
function handicapOf(sides: BothSides, flips: i32, side: i32): i32 {
  return side > 0 ? flips << 1 : ((flips + sides.lead) << 1) + 1;
}

function flipsFrom(admm: Admm, llr: Int8Array, side: i32): i32 {
  let flips: i32 = 0;
  for (let index: i32 = 0; index < admm.sentColumns.length; index++) {
    const column = admm.sentColumns[index] as i32;
    const value: i32 = Math.imul(llr[index] as i32, side);
    if (column >= 0 && value !== 0) flips += (value ^ (admm.totals[column] as i32)) >>> 31;
  }
  return flips;
}

/** No codeword does better on this side. */
function leastHandicap(sides: BothSides, llr: Int8Array, side: i32): i32 {
  sumColumnCosts(sides.admm, llr, side);
  return handicapOf(
    sides,
    divide(countFailures(sides.admm, 0) + sides.mostChecks - 1, sides.mostChecks),
    side,
  );
}

/** Writes the best guess, and returns the iterations that its side took, or -1. */
export function decodeBothSides(sides: BothSides, llr: Int8Array, message: Uint8Array): i32 {
  const admm = sides.admm;
  const near: i32 = leastHandicap(sides, llr, 1);
  const far: i32 = leastHandicap(sides, llr, -1);
  const side: i32 = near < far ? 1 : -1;
  const first: i32 = searchSide(sides, llr, side);
  const handicap: i32 = handicapOf(sides, flipsFrom(admm, llr, side), side);
  finishAdmm(admm, message);
  if (sides.mirrored || (sides.earlyStop && first >= 0 && handicap < (side > 0 ? far : near))) return first;
  const second: i32 = searchSide(sides, llr, 0 - side);
  if (second < 0 || (first >= 0 && handicap < handicapOf(sides, flipsFrom(admm, llr, 0 - side), 0 - side)))
    return first;
  finishAdmm(admm, message);
  return second;
}
