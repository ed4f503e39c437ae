import { cortexM } from "./machines/cortex-m.ts";
import type { Target } from "./target.ts";

export const CORTEX_M4: Target = {
  name: "cortex-m4",
  summary: "Arm Cortex-M3, M4 and M7",
  language: "c",
  intBits: 32,
  wordBits: 32,
  core: "armv7e-m",
  dsp: "arm-simd32",
  flashMacros: false,
  maxObjectBytes: 2 ** 31 - 1,
  toolchain: (options) => cortexM("cortex-m4", options),
};
