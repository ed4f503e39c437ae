import { oneOf } from "../../src/input/errors.ts";
import { supportPath } from "../build/harness.ts";
import { programTool } from "../build/tools.ts";
import type { BuildOptions, Toolchain } from "../toolchain.ts";
import { emulatedToolchain } from "./emulated.ts";
import { unicorn } from "./unicorn.ts";

const BASELINE = ["cortex-m0", "cortex-m0plus", "cortex-m1"];
const MAINLINE = ["cortex-m3", "cortex-m4", "cortex-m7"];

export function cortexM(standard: string, options: BuildOptions): Toolchain {
  const mcu = oneOf("--mcu", options.mcu ?? standard, [...BASELINE, ...MAINLINE]);
  const emulator = unicorn(BASELINE.includes(mcu) ? "armv6-m" : "armv7e-m");
  return emulatedToolchain(
    mcu,
    {
      gcc: programTool("arm-none-eabi-gcc", "gcc-arm-none-eabi", "libnewlib-arm-none-eabi"),
      flags: [`-mcpu=${mcu}`, "-mthumb"],
      clangFlags: ["--target=arm-none-eabi", "-ffreestanding"],
      bareLink: ["-nostartfiles", "--specs=nano.specs", `-T${supportPath("flat.ld")}`],
    },
    { ...emulator, exactCycles: mcu === "cortex-m0" },
    options,
  );
}
