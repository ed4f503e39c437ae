import { avr } from "./machines/avr.ts";
import type { Target } from "./target.ts";

export const ATTINY13: Target = {
  name: "attiny13",
  summary: "ATtiny13: 1 kB of flash, 64 bytes of RAM, no multiplier",
  language: "c",
  intBits: 16,
  wordBits: 8,
  core: "avr",
  flashMacros: true,
  maxObjectBytes: 1024,
  tiny: true,
  toolchain: (options) => avr("attiny13", options),
};
