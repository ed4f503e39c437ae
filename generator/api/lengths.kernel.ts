import type { i32 } from "../../src/math/fixed/intrinsics.ts";

/** A value that changes at each of some lengths. */
export interface Staircase {
  readonly froms: Int32Array;
  readonly values: Int32Array;
}

export function stairAt(stairs: Staircase, bits: i32): i32 {
  let stair: i32 = 0;
  while (stair < stairs.froms.length && bits >= (stairs.froms[stair] as i32)) stair++;
  return stairs.values[stair] as i32;
}

export function isListed(lengths: Int32Array, bits: i32): boolean {
  let listed: boolean = false;
  for (let index: i32 = 0; index < lengths.length; index++) {
    if ((lengths[index] as i32) === bits) listed = true;
  }
  return listed;
}
