import type { Target } from "../../../targets/target.ts";

interface Core {
  /** The nearest of the cores that prices are fitted to, and the factors on its code and stack. */
  readonly column: 0 | 1 | 2 | 3;
  readonly code: number;
  readonly stack: number;
  /** Instructions, against Cortex-M0. */
  readonly time: number;
  /** For an instruction of emitted code, which is mostly loads, stores and short loops. */
  readonly cycles: number;
}

export const CORES: Readonly<Record<Target["core"], Core>> = {
  "armv6-m": { column: 0, code: 1, stack: 1, time: 1, cycles: 1.5 },
  "armv7e-m": { column: 1, code: 1, stack: 1, time: 0.75, cycles: 1.35 },
  rv32: { column: 2, code: 1, stack: 1, time: 0.8, cycles: 1.35 },
  avr: { column: 3, code: 1, stack: 1, time: 2, cycles: 1.4 },
  // sdcc passes every argument and temporary on the stack.
  mcs51: { column: 3, code: 3, stack: 2, time: 8, cycles: 1.45 },
  host: { column: 2, code: 1.3, stack: 2, time: 0.65, cycles: 0.5 },
  // WebAssembly keeps a stack of its own.
  wasm: { column: 2, code: 2, stack: 0, time: 0.9, cycles: 0.5 },
};
