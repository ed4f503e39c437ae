import { host } from "./machines/host.ts";
import type { Target } from "./target.ts";

/** The core of the ESP8266 and ESP32. It has no emulator here, so its portable C is checked on this machine. */
export const XTENSA: Target = {
  name: "xtensa",
  summary: "32-bit Xtensa",
  language: "c",
  intBits: 32,
  wordBits: 32,
  core: "rv32",
  flashMacros: true,
  maxObjectBytes: 2 ** 31 - 1,
  toolchain: (options) => ({
    ...host(options),
    counters: [],
    measure: async () => ({ how: "estimated as for RV32, since Xtensa is not emulated", footprints: [] }),
  }),
};
