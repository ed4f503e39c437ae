import { AVX2 } from "./avx2.ts";
import { avx512 } from "./machines/x86.ts";
import type { Target } from "./target.ts";

export const AVX512: Target = {
  ...AVX2,
  name: "avx512",
  summary: "x86-64 with AVX-512, 64 frames at a time",
  vector: "avx512",
  toolchain: avx512,
};
