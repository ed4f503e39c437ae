import { type i32, rotl } from "./fixed/intrinsics.ts";

// Recipes and packets in the field rest on these streams: they can never change.

/** A bijection of 32-bit words in which each input bit moves every output bit (MurmurHash3's finaliser). */
export function mix32(value: i32): i32 {
  const first: i32 = Math.imul(value ^ (value >>> 16), 0x85ebca6b | 0);
  const second: i32 = Math.imul(first ^ (first >>> 13), 0xc2b2ae35 | 0);
  return second ^ (second >>> 16);
}

/** Fills the four words of `state`. Every step is invertible, so distinct keys give distinct streams. */
export function seedRandom(state: Int32Array, seed: i32, stream: i32, index: i32, indexHigh: i32): void {
  state[0] = seed;
  state[1] = stream;
  state[2] = index;
  state[3] = indexHigh;
  for (let step: i32 = 0; step < 8; step++) {
    const previous: i32 = state[(step + 3) & 3] as i32;
    const salt: i32 = Math.imul(step + 1, 0x9e3779b9 | 0);
    state[step & 3] = (state[step & 3] as i32) ^ mix32((previous + salt) | 0);
  }
}

/** The next 32 bits of xoshiro128++ (Blackman and Vigna 2021). */
export function nextRandom(state: Int32Array): i32 {
  const s0: i32 = state[0] as i32;
  const s1: i32 = state[1] as i32;
  const s2: i32 = (state[2] as i32) ^ s0;
  const s3: i32 = (state[3] as i32) ^ s1;
  const result: i32 = (rotl((s0 + (state[3] as i32)) | 0, 7) + s0) | 0;
  state[0] = s0 ^ s3;
  state[1] = s1 ^ s2;
  state[2] = s2 ^ (s1 << 9);
  state[3] = rotl(s3, 11);
  return result;
}
