import { MEMORY_MODEL, sdcc } from "./machines/sdcc.ts";
import type { Target } from "./target.ts";

export const MCS51: Target = {
  name: "mcs51",
  summary: "8051, through sdcc",
  language: "c",
  intBits: 16,
  wordBits: 8,
  core: "mcs51",
  flashMacros: false,
  forSdcc: true,
  maxObjectBytes: 2 ** 15 - 1,
  maxStackBytes: 190,
  flags: MEMORY_MODEL,
  toolchain: sdcc,
};
