import { InputError } from "../../src/input/errors.ts";
import { WITHOUT_LIBC } from "../build/compiler.ts";
import { programTool } from "../build/tools.ts";
import type { BuildOptions, Toolchain } from "../toolchain.ts";
import { emulatedToolchain } from "./emulated.ts";
import { unicorn } from "./unicorn.ts";

export function riscv(options: BuildOptions): Toolchain {
  const mcu = options.mcu === undefined || options.mcu === "rv32" ? "rv32imc" : options.mcu;
  if (!/^rv32[ie]m?a?c?$/.test(mcu))
    throw new InputError(
      `unknown --mcu ${JSON.stringify(mcu)}: name an instruction set such as rv32imc or rv32ec.`,
    );
  return emulatedToolchain(
    mcu,
    {
      gcc: programTool("riscv64-unknown-elf-gcc", "gcc-riscv64-unknown-elf"),
      flags: [`-march=${mcu}`, mcu.startsWith("rv32e") ? "-mabi=ilp32e" : "-mabi=ilp32", "-ffreestanding"],
      clangFlags: ["--target=riscv32-unknown-elf"],
      bareLink: WITHOUT_LIBC,
    },
    unicorn("rv32"),
    options,
  );
}
