import { existsSync } from "node:fs";
import { arch } from "node:process";
import { supportPath } from "../build/harness.ts";
import type { BuildOptions, Tool, Toolchain } from "../toolchain.ts";
import { host } from "./host.ts";
import { AVX512_PROCESSOR } from "./processors.ts";

const X86_PROCESSOR: Tool = { name: "an x86-64 processor", packages: [], present: () => arch === "x64" };

const SIMDE: Tool = {
  name: "SIMDe",
  packages: ["libsimde-dev"],
  present: () => ["/usr", "/usr/local"].some((root) => existsSync(`${root}/include/simde/x86/avx512.h`)),
};

/** The emitted files are built as they are: these flags replace the header, the attribute and the processor's answer. */
const SIMDE_FLAGS = [
  `-isystem${supportPath("simde")}`,
  "-Dtarget(features)=unused",
  "-D__builtin_cpu_supports(feature)=1",
  "-Wno-psabi",
  // Vector sums wrap, and SIMDe forms them in signed types, which the sanitizer would call an overflow.
  "-fwrapv",
];

/** Without the processor, code is checked on SIMDe's plain C. Callgrind cannot run it, so nothing is counted. */
export function avx512(options: BuildOptions): Toolchain {
  const native = host(options, [AVX512_PROCESSOR], { countable: false });
  if (AVX512_PROCESSOR.present()) return native;
  const standIn = host(options, [X86_PROCESSOR, SIMDE], {
    flags: SIMDE_FLAGS,
    where: "on SIMDe, in place of AVX-512",
  });
  return {
    ...native,
    runners: standIn.runners,
    counters: [],
    speed: native.speed / 50,
    check: standIn.check,
  };
}
