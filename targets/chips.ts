import { ATTINY13 } from "./attiny13.ts";
import { AVR } from "./avr.ts";
import { CORTEX_M0 } from "./cortex-m0.ts";
import { CORTEX_M4 } from "./cortex-m4.ts";
import { RV32 } from "./rv32.ts";
import type { Target } from "./target.ts";
import type { BuildOptions, Memory } from "./toolchain.ts";
import { XTENSA } from "./xtensa.ts";

/** A target that is one part. */
export interface Chip extends Target {
  readonly memory: Memory;
  /** What --mcu would be for its core's target. */
  readonly mcu: string | undefined;
}

type Row = readonly [
  name: string,
  core: Target,
  mcu: string | undefined,
  flashKb: number,
  ramBytes: number,
  megahertz: number,
];

const KB = 1024;

/** Where a part comes in several sizes, or has its flash outside, this is the one on the usual boards. */
const PARTS: readonly Row[] = [
  ["attiny13", ATTINY13, "attiny13", 1, 64, 9.6],
  ["attiny45", AVR, "attiny45", 4, 256, 8],
  ["attiny85", AVR, "attiny85", 8, 512, 8],
  ["attiny84", AVR, "attiny84", 8, 512, 8],
  ["atmega168", AVR, "atmega168", 16, KB, 16],
  ["atmega328p", AVR, "atmega328p", 32, 2 * KB, 16],
  ["atmega32u4", AVR, "atmega32u4", 32, 2.5 * KB, 16],
  ["atmega2560", AVR, "atmega2560", 256, 8 * KB, 16],
  ["atmega1284p", AVR, "atmega1284p", 128, 16 * KB, 16],
  ["stm32f030", CORTEX_M0, "cortex-m0", 16, 4 * KB, 48],
  ["stm32l031", CORTEX_M0, "cortex-m0plus", 32, 8 * KB, 32],
  ["stm32g031", CORTEX_M0, "cortex-m0plus", 64, 8 * KB, 64],
  ["nrf51822", CORTEX_M0, "cortex-m0", 256, 16 * KB, 16],
  ["samd21", CORTEX_M0, "cortex-m0plus", 256, 32 * KB, 48],
  ["rp2040", CORTEX_M0, "cortex-m0plus", 2048, 264 * KB, 125],
  ["stm32f103", CORTEX_M4, "cortex-m3", 64, 20 * KB, 72],
  ["stm32l432", CORTEX_M4, "cortex-m4", 256, 64 * KB, 80],
  ["stm32wle5", CORTEX_M4, "cortex-m4", 256, 64 * KB, 48],
  ["nrf52832", CORTEX_M4, "cortex-m4", 512, 64 * KB, 64],
  ["stm32f411", CORTEX_M4, "cortex-m4", 512, 128 * KB, 100],
  ["nrf52840", CORTEX_M4, "cortex-m4", 1024, 256 * KB, 64],
  ["ch32v003", RV32, "rv32ec", 16, 2 * KB, 48],
  ["gd32vf103", RV32, "rv32imac", 128, 32 * KB, 108],
  ["esp32-c3", RV32, "rv32imc", 4096, 400 * KB, 160],
  ["esp8266", XTENSA, undefined, 1024, 80 * KB, 80],
  ["esp32", XTENSA, undefined, 4096, 320 * KB, 240],
];

export const CHIPS: readonly Chip[] = PARTS.map(([name, core, mcu, flashKb, ram, megahertz]) => ({
  ...core,
  name,
  mcu,
  memory: { flash: flashKb * KB, ram },
  clock: megahertz * 1e6,
  toolchain: (options) => core.toolchain({ ...options, mcu: options.mcu ?? mcu }),
}));

export function findChip(name: string): Chip | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll("-", "");
  return CHIPS.find((chip) => plain(chip.name) === plain(name));
}

/** --mcu takes a chip's name too, which no compiler knows. */
export function forCompiler<T extends BuildOptions>(options: T): T {
  return { ...options, mcu: (options.mcu && findChip(options.mcu)?.mcu) || options.mcu };
}
