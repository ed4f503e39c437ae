import { InputError, suggestion } from "../src/input/errors.ts";
import { AVR } from "./avr.ts";
import { AVX2 } from "./avx2.ts";
import { AVX512 } from "./avx512.ts";
import { C99 } from "./c99.ts";
import { CHIPS, findChip } from "./chips.ts";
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
  findChip("attiny13") as Target,
  MCS51,
  CORTEX_M0,
  CORTEX_M4,
  RV32,
  AVX2,
  AVX512,
  NEON,
  WASM,
  WASM_SIMD,
];

/** A target, or a chip by its name. */
export function findTarget(name: string): Target {
  const found = TARGETS.find((target) => target.name === name) ?? findChip(name);
  if (found !== undefined) return found;
  const [targets, chips] = [TARGETS, CHIPS].map((list) => list.map((target) => target.name)) as [
    string[],
    string[],
  ];
  // A full part number, such as stm32f103c8t6.
  const part = chips.findLast(
    (chip) => name.toLowerCase().startsWith(chip) && !/\d/.test(name[chip.length] ?? ""),
  );
  const hint = part === undefined ? suggestion(name, [...targets, ...chips]) : ` Did you mean "${part}"?`;
  throw new InputError(
    `unknown target ${JSON.stringify(name)}: choose from ${targets.join(", ")}, or a chip: ${chips.join(", ")}. ` +
      `For any other chip, name its core, and give --flash and --ram.${hint}`,
  );
}
