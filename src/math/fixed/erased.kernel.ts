import type { i32 } from "./intrinsics.ts";

/** Whether every LLR is 0. All codewords then fit equally well, so no decoder may vouch for one. */
export function isErased(llr: Int8Array): boolean {
  for (let index: i32 = 0; index < llr.length; index++) {
    if ((llr[index] as i32) !== 0) return false;
  }
  return true;
}
