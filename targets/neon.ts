import { aarch64 } from "./machines/aarch64.ts";
import type { Target } from "./target.ts";

export const NEON: Target = {
  name: "neon",
  summary: "AArch64 with NEON, 16 frames at a time",
  language: "c",
  intBits: 32,
  wordBits: 32,
  core: "host",
  vector: "neon",
  batches: true,
  flashMacros: false,
  maxObjectBytes: 2 ** 31 - 1,
  toolchain: aarch64,
};
