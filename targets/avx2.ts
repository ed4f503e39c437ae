import { host } from "./machines/host.ts";
import { AVX2_PROCESSOR } from "./machines/processors.ts";
import type { Target } from "./target.ts";

export const AVX2: Target = {
  name: "avx2",
  summary: "x86-64 with AVX2, 32 frames at a time",
  language: "c",
  intBits: 32,
  wordBits: 32,
  core: "host",
  vector: "avx2",
  batches: true,
  flashMacros: false,
  maxObjectBytes: 2 ** 31 - 1,
  toolchain: (options) => host(options, [AVX2_PROCESSOR]),
};
