import { existsSync, readFileSync } from "node:fs";
import { host } from "./machines/host.ts";
import type { Target } from "./target.ts";
import type { Tool } from "./toolchain.ts";

const AVX2_PROCESSOR: Tool = {
  name: "a processor with AVX2",
  packages: [],
  // Other systems have no such file, and nearly all of their x86-64 machines have AVX2.
  present: () =>
    process.arch === "x64" &&
    (!existsSync("/proc/cpuinfo") || /\bavx2\b/.test(readFileSync("/proc/cpuinfo", "latin1"))),
};

export const AVX2: Target = {
  name: "avx2",
  summary: "x86-64 with AVX2, 32 frames at a time",
  language: "c",
  intBits: 32,
  wordBits: 32,
  core: "host",
  vector: "avx2",
  batches: true,
  flashMacros: false,
  maxObjectBytes: 2 ** 31 - 1,
  toolchain: (options) => host(options, [AVX2_PROCESSOR]),
};
