import { webAssembly } from "./machines/webassembly.ts";
import type { Target } from "./target.ts";

export const WASM: Target = {
  name: "wasm",
  summary: "WebAssembly, from AssemblyScript",
  language: "assemblyscript",
  intBits: 32,
  wordBits: 32,
  core: "wasm",
  flashMacros: false,
  maxObjectBytes: 2 ** 30 - 64,
  toolchain: (options) => webAssembly(false, options),
};
