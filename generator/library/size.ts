import { z } from "zod";
import { findChip } from "../../targets/chips.ts";

import type { BuildOptions, Memory } from "../../targets/toolchain.ts";
import { type Choice, cautionsFor, chooseDesign, type Loss } from "../size/choice.ts";
import { measureDesign, type RoleSize, type Size, type SizeOptions as Tools } from "../size/measure.ts";
import { chipOf } from "../size/overflow.ts";
import { type Timing, timingOf } from "../size/timing.ts";
import { parseOptions, readRequest, type TargetOptions, TEXT } from "./options.ts";

export interface SizeOptions extends TargetOptions, BuildOptions {
  readonly name?: string | undefined;
  /** Answers at once, with no compiler. */
  readonly estimate?: boolean | undefined;
  /** In hertz. A chip has its usual one by default. */
  readonly clock?: number | undefined;
}

/** What `parityforge size --json` prints. Times in milliseconds are there where the clock is known. */
export interface SizeReport extends Size, Partial<Timing> {
  readonly code: string;
  readonly target: string;
  readonly encoder?: RoleSize & Partial<Timing>;
  readonly decoder?: RoleSize & Partial<Timing>;
  /** In hertz. */
  readonly clock?: number;
  /** All that the chip has, where one was named. */
  readonly chip?: { readonly name: string; readonly memory: Memory };
  /** Where the decoder was weakened to fit. */
  readonly decoderLoss?: Loss;
  readonly notes: readonly string[];
}

const TOOL_OPTIONS = z.looseObject({
  cc: TEXT,
  cflags: TEXT,
  mcu: TEXT,
  estimate: z.boolean().optional(),
  clock: z.number().min(1).optional(),
});

export async function sizeReport(
  { design: chosen, loss }: Choice,
  tools: Tools,
  given?: number,
): Promise<SizeReport> {
  const figures = await measureDesign(chosen, { ...tools, allFunctions: true });
  const chip = chipOf(chosen, tools);
  const clock = given ?? (chip && findChip(chip.name)?.clock);
  const { encoder, decoder } = figures;
  return {
    code: chosen.code.name,
    target: chosen.target.name,
    ...figures,
    ...(clock !== undefined && {
      clock,
      ...timingOf(chosen, figures, clock),
      ...(encoder && { encoder: { ...encoder, ...timingOf(chosen, encoder, clock) } }),
      ...(decoder && { decoder: { ...decoder, ...timingOf(chosen, decoder, clock) } }),
    }),
    ...(chip && { chip }),
    ...(loss && { decoderLoss: loss }),
    notes: cautionsFor(chosen),
  };
}

/** Builds a CODE for a target, and measures its flash, RAM and time, as `parityforge size` does. */
export async function size(code: string, options: SizeOptions): Promise<SizeReport> {
  const { cc, cflags, mcu, estimate, clock, name = "codec", ...rest } = parseOptions(TOOL_OPTIONS, options);
  const { sourced, request } = readRequest(code, { ...rest, name });
  const tools = { cc, cflags, mcu, estimate };
  return sizeReport(await chooseDesign(sourced, request, tools), tools, clock);
}
