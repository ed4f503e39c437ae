import type { Probe } from "../../targets/probe.ts";
import type { Program } from "../../targets/toolchain.ts";
import { type Design, hasBudget } from "../choose/choose.ts";

/** A call has hung once it has run this many times its estimated worst case, and this much more. */
const HANG_FACTOR = 30;
const HANG_FLOOR = 2e7;

/** What a toolchain builds. A budget holds at -Os, so a design that has one is built that way. */
export function programOf(chosen: Design, files: Program["files"], probes: readonly Probe[]): Program {
  return {
    name: chosen.name,
    files,
    probes,
    optimize: hasBudget(chosen.options) ? "size" : (chosen.options.optimize ?? "speed"),
    instructionLimit: Math.ceil(
      HANG_FLOOR + HANG_FACTOR * Math.max(...chosen.parts.map(({ estimate }) => estimate.worstInstructions)),
    ),
    stackBytes: Math.max(...chosen.parts.map(({ estimate }) => estimate.stackBytes)),
  };
}
