import { sum } from "../../src/math/numeric/arrays.ts";
import type { Target } from "../../targets/target.ts";
import { estimateCycles } from "../plan/cost/estimate.ts";
import { mainTableBytes } from "../plan/nested.ts";
import type { Part } from "../plan/part.ts";

/** What a function costs. RAM is workspace, statics and stack; time is for one frame. */
export interface Figures {
  readonly flash: number;
  readonly ram: number;
  readonly stack: number;
  readonly instructions: number;
  readonly cycles: number;
  readonly worstInstructions: number;
  readonly worstCycles: number;
  /** The share of flash that is tables. */
  readonly tables: number;
  /** Of every function that the role needs at once, with the buffers between them. */
  readonly workspace: number;
  readonly statics: number;
}

/** The buffers that lie between a role's functions. A receiver's samples take the place of a finder's LLRs. */
export function bufferBytes({ companions = [], sampleBytes = 0 }: Part): number {
  return Math.max(sampleBytes, sum(companions.map((companion) => companion.bufferBytes)));
}

/** The planner's own figures for all that a role needs at once, with no compiler. Time is its main function's. */
export function estimateFigures(part: Part, target: Target): Figures {
  const { instructions, worstInstructions } = part.estimate;
  const functions = [part, ...(part.companions ?? [])].map(({ estimate }) => estimate);
  const codeBytes = sum(functions.map((one) => one.codeBytes));
  const workspace = sum(functions.map((one) => one.workspaceBytes)) + bufferBytes(part);
  const tables = mainTableBytes(part);
  const stack = Math.round(Math.max(...functions.map((one) => one.stackBytes)));
  return {
    flash: Math.round(codeBytes) + tables,
    ram: workspace + stack,
    stack,
    instructions: Math.round(instructions),
    cycles: estimateCycles(target, instructions),
    worstInstructions: Math.round(worstInstructions),
    worstCycles: estimateCycles(target, worstInstructions),
    tables,
    workspace,
    statics: 0,
  };
}
