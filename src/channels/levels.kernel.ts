import type { i32 } from "../math/fixed/intrinsics.ts";
import { clip } from "../math/fixed/saturate.kernel.ts";

/** A sample's row in the tables, which start from the lowest. */
export function sampleLevel(sample: i32, sampleLimit: i32): i32 {
  return clip(sample, sampleLimit) + sampleLimit;
}

/** The detector of a channel with no memory. */
export function lookUpLevels(levelLlrs: Int8Array, samples: Int8Array, llr: Int8Array): void {
  for (let bit: i32 = 0; bit < llr.length; bit++)
    llr[bit] = levelLlrs[sampleLevel(samples[bit] as i32, levelLlrs.length >> 1)] as i32;
}
