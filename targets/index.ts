import { oneOf } from "../src/input/errors.ts";
import { ATTINY13 } from "./attiny13.ts";
import { AVR } from "./avr.ts";
import { AVX2 } from "./avx2.ts";
import { C99 } from "./c99.ts";
import { CORTEX_M0 } from "./cortex-m0.ts";
import { CORTEX_M4 } from "./cortex-m4.ts";
import { MCS51 } from "./mcs51.ts";
import { NEON } from "./neon.ts";
import { RV32 } from "./rv32.ts";
import type { Target } from "./target.ts";
import { WASM } from "./wasm.ts";
import { WASM_SIMD } from "./wasm-simd.ts";

export const TARGETS: readonly Target[] = [
  C99,
  AVR,
  ATTINY13,
  MCS51,
  CORTEX_M0,
  CORTEX_M4,
  RV32,
  AVX2,
  NEON,
  WASM,
  WASM_SIMD,
];

export function findTarget(name: string): Target {
  const names = TARGETS.map((target) => target.name);
  return TARGETS[names.indexOf(oneOf("target", name, names))] as Target;
}
