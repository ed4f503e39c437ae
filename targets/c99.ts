import { InputError } from "../src/input/errors.ts";
import { aarch64 } from "./machines/aarch64.ts";
import { avr } from "./machines/avr.ts";
import { cortexM } from "./machines/cortex-m.ts";
import { host } from "./machines/host.ts";
import { mips } from "./machines/mips.ts";
import { riscv } from "./machines/riscv.ts";
import { sdcc } from "./machines/sdcc.ts";
import type { Target } from "./target.ts";
import type { BuildOptions, Toolchain } from "./toolchain.ts";

/** Portable C runs on this machine, or on whichever --mcu names. */
function toolchain(options: BuildOptions): Toolchain {
  const { mcu, ...rest } = options;
  if (mcu === undefined) return host(options);
  if (/^at/i.test(mcu)) return avr(mcu, options);
  if (mcu.startsWith("cortex")) return cortexM(mcu, options);
  if (mcu.startsWith("rv")) return riscv(options);
  if (mcu === "mcs51") return sdcc(rest);
  if (mcu === "aarch64") return aarch64(rest);
  if (mcu === "mips") return mips(rest);
  throw new InputError(
    `unknown --mcu ${JSON.stringify(mcu)}: name a chip such as atmega328p, cortex-m0, rv32imc, mcs51, aarch64 or mips.`,
  );
}

export const C99: Target = {
  name: "c99",
  summary: "portable C for any machine",
  language: "c",
  intBits: 32,
  wordBits: 32,
  core: "host",
  flashMacros: true,
  forSdcc: true,
  maxObjectBytes: 2 ** 31 - 1,
  toolchain,
};
