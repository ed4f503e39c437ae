import { existsSync, readFileSync } from "node:fs";
import { arch, env } from "node:process";
import type { Tool } from "../toolchain.ts";

/** `elsewhere` is the guess on a system that does not list its processor's flags. */
function processorHas(flag: string, elsewhere: boolean): boolean {
  if (arch !== "x64") return false;
  if (!existsSync("/proc/cpuinfo")) return elsewhere;
  return readFileSync("/proc/cpuinfo", "latin1").split(/\s/).includes(flag);
}

export const AVX2_PROCESSOR: Tool = {
  name: "a processor with AVX2",
  packages: [],
  present: () => processorHas("avx2", true),
};

export const AVX512_PROCESSOR: Tool = {
  name: "a processor with AVX-512",
  packages: [],
  present: () => !env["PARITYFORGE_NO_AVX512"] && processorHas("avx512bw", false),
};
