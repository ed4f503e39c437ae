import { UnmetError } from "../../src/input/errors.ts";
import { findChip, forCompiler } from "../../targets/chips.ts";

import type { BuildOptions, Memory } from "../../targets/toolchain.ts";
import { type Design, partFor } from "../choose/choose.ts";
import { fitsIn, nearestChip } from "./chip.ts";
import { measureDesign, type RoleSize, type Size, type SizeOptions } from "./measure.ts";

/** The chip that a build is for, where --mcu or the target names one part and not just a core. */
export function chipOf(
  { target }: Design,
  options: BuildOptions,
): { name: string; memory: Memory } | undefined {
  const name = options.mcu ?? target.name;
  const memory = findChip(name)?.memory ?? (options.mcu && target.toolchain(forCompiler(options)).memory?.());
  return memory ? { name, memory } : target.memory && { name: target.name, memory: target.memory };
}

function shortfall(needs: Memory, memory: Memory, about: string): [needed: string, held: string] {
  const short = (["flash", "ram"] as const).filter((key) => needs[key] > memory[key]);
  return [
    short.map((key) => `${about}${needs[key]} bytes of ${key === "ram" ? "RAM" : key}`).join(" and "),
    short.map((key) => memory[key]).join(" and "),
  ];
}

/** Says what of `size` the chip cannot hold: a function, a role with its companions, or both roles. */
export function describeOverflow(
  size: Size,
  { name, memory }: { name: string; memory: Memory },
): string | undefined {
  const about = size.estimatedFields.includes("ram") ? "about " : "";
  const say = (subject: string, needs: Memory, more: string = ""): string => {
    const [needed, held] = shortfall(needs, memory, about);
    return `${subject} ${needed}${more}, and the ${name} has ${held}.`;
  };
  for (const role of ["decoder", "encoder"] as const) {
    const whole: RoleSize | undefined = size[role];
    if (whole === undefined || fitsIn(whole, memory)) continue;
    const alone = whole.others.find((other) => other.function === whole.function);
    const beside = `with ${whole.beside.join(" and ")}() beside it`;
    if (alone === undefined || fitsIn(alone, memory))
      return say(`the ${role} needs`, whole, whole.beside.length > 0 ? ` ${beside}` : "");
    return say(`the ${role} needs`, alone, ` (${shortfall(whole, memory, about)[0]} ${beside})`);
  }
  return fitsIn(size, memory) ? undefined : say("the encoder and decoder together need", size);
}

/** Why a build does not fit its chip. An emulated chip has more memory than the real one, so a run does not show it. */
export async function findOverflow(chosen: Design, options: SizeOptions): Promise<string | undefined> {
  const chip = chipOf(chosen, options);
  if (chip === undefined) return undefined;
  const allFunctions = (partFor(chosen, "decoder")?.companions?.length ?? 0) > 0;
  const size = await measureDesign(chosen, { ...options, quick: true, allFunctions }).catch(
    (error: unknown) => {
      // Code that is wrong, or whose stack outgrows the chip's stack pointer, cannot be measured.
      if (!(error instanceof UnmetError)) throw error;
      return measureDesign(chosen, { estimate: true });
    },
  );
  const overflow = describeOverflow(size, chip);
  if (overflow === undefined) return undefined;
  const role = chosen.parts.length > 1 ? "both" : chosen.parts[0]?.role;
  const target = findChip(chip.name)?.name ?? chosen.target.name;
  return `${overflow} ${nearestChip(chosen, { ...chosen.options, role, target })}`;
}
