import { webAssembly } from "./machines/webassembly.ts";
import type { Target } from "./target.ts";

export const WASM_SIMD: Target = {
  name: "wasm-simd",
  summary: "WebAssembly with 128-bit vectors, 16 frames at a time",
  language: "assemblyscript",
  intBits: 32,
  wordBits: 32,
  core: "wasm",
  vector: "simd128",
  batches: true,
  flashMacros: false,
  maxObjectBytes: 2 ** 30 - 64,
  toolchain: (options) => webAssembly(true, options),
};
