import type { BuildOptions, Memory, Toolchain } from "./toolchain.ts";

export type Language = "c" | "assemblyscript";

export type VectorSet = "avx2" | "avx512" | "neon" | "simd128";

/** What a planner needs to know of a machine, and how to build for it. */
export interface Target {
  readonly name: string;
  readonly summary: string;
  readonly language: Language;
  /** The width of `int`, where the code is measured. Emitted C is right at either. */
  readonly intBits: 16 | 32;
  /** The width of a register. */
  readonly wordBits: 8 | 32;
  /** The instruction set, for estimates of cost. */
  readonly core: "host" | "avr" | "mcs51" | "armv6-m" | "armv7e-m" | "rv32" | "wasm";
  /** The vector instructions that plans may use. */
  readonly vector?: VectorSet;
  /** Operations on the bytes of a word. Not every chip has them, so they stand behind `#if`. */
  readonly dsp?: "arm-simd32";
  /** Set for a server, which gets the functions that take many frames at once. */
  readonly batches?: boolean;
  /** Whether the code may run on AVR, where tables are placed in flash and read through macros. */
  readonly flashMacros: boolean;
  /** Set where sdcc may build the code, which must then avoid its faults. */
  readonly forSdcc?: boolean;
  /** The largest array or workspace that the compiler can address. */
  readonly maxObjectBytes: number;
  /** Where reads of flash have a short reach: what all tables together may take. */
  readonly maxTableBytes?: number;
  /** Where the stack is a small memory of its own: what a plan may take of it. */
  readonly maxStackBytes?: number;
  /** Where the target is one chip: all that it has. */
  readonly memory?: Memory;
  /** Where the target is one chip: its usual clock, in hertz. */
  readonly clock?: number;
  /** Set where there is no room for a codeword, so that the smallest encoder is taken, and it streams. */
  readonly tiny?: boolean;
  /** Flags without which its compiler cannot build the code. */
  readonly flags?: readonly string[];
  toolchain(options: BuildOptions): Toolchain;
}
