import { avr } from "./machines/avr.ts";
import type { Target } from "./target.ts";

export const AVR: Target = {
  name: "avr",
  summary: "8-bit AVR, such as the ATmega328P",
  language: "c",
  intBits: 16,
  wordBits: 8,
  core: "avr",
  flashMacros: true,
  maxObjectBytes: 2 ** 15 - 1,
  // pgm_read_byte() takes 16 bits of address, and the interrupt vectors come first.
  maxTableBytes: 2 ** 16 - 512,
  toolchain: (options) => avr("atmega328p", options),
};
