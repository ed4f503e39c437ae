import { cortexM } from "./machines/cortex-m.ts";
import type { Target } from "./target.ts";

export const CORTEX_M0: Target = {
  name: "cortex-m0",
  summary: "Arm Cortex-M0 and M0+",
  language: "c",
  intBits: 32,
  wordBits: 32,
  core: "armv6-m",
  flashMacros: false,
  maxObjectBytes: 2 ** 31 - 1,
  toolchain: (options) => cortexM("cortex-m0", options),
};
