import { riscv } from "./machines/riscv.ts";
import type { Target } from "./target.ts";

export const RV32: Target = {
  name: "rv32",
  summary: "32-bit RISC-V (RV32IMC)",
  language: "c",
  intBits: 32,
  wordBits: 32,
  core: "rv32",
  flashMacros: false,
  maxObjectBytes: 2 ** 31 - 1,
  toolchain: riscv,
};
